#include "db/listing.h"

#include "db/query.h"

typedef struct {
    const char *headers;
    const char *types; /* a letter a column: text, number, flag or instant */
    const char *sql;
} Layout;

static const Layout LAYOUTS[] = {
    [LISTING_TICKETS] =
        {"id,site,start,end,status,updated,type,cause,severity,planned,outscore_source,depth,cell",
         "ttiititttftnt",
         "SELECT ticket_id, site, start_time, end_time, iif(end_time IS NULL, 'open', 'closed'),"
         " updated_time, type, cause, severity, planned, source, depth, cell"
         " FROM tickets ORDER BY start_time, site, ticket_id, end_time, planned, source, cell"},
    [LISTING_OUTAGES] =
        {"site,start,end,downtime_hours,failure,repaired,cause,severity,tickets,ticket_ids,"
         "impaired_hours",
         "tiinffttntn",
         "SELECT name, start_time, end_time, downtime_seconds / 3600.0, failure, repaired, cause,"
         " severity, tickets, ticket_ids, impaired_seconds / 3600.0"
         " FROM outages JOIN sites ON id = site_id ORDER BY start_time, key"},
    [LISTING_REJECTS] = {"file,line,column,reason,kind,row", "tntttt",
                         "SELECT path, line, column_name, reason, kind, row_text"
                         " FROM rejects JOIN imports ON id = import_id ORDER BY id, line"},
    [LISTING_UNTICKETED] = {"site,start,end,hours,lost", "tiinn",
                            "SELECT name, start_time, end_time, hours, lost"
                            " FROM unticketed JOIN sites ON id = site_id ORDER BY start_time, key"},
    [LISTING_CONTRADICTED] =
        {"site,start,end,ticket_ids,was_open,traffic_back,hours,demand", "tiitfinn",
         "SELECT name, start_time, end_time, ticket_id, was_open, traffic_back, hours, demand"
         " FROM contradicted JOIN sites ON id = site_id ORDER BY start_time, key, ticket_id"},
};

struct Listing {
    const Layout *layout;
    Query query;
};

Listing *db_listing_new(Db *db, ListingKind kind) {
    Listing *listing = g_new(Listing, 1);
    *listing = (Listing){&LAYOUTS[kind], query_begin(db, LAYOUTS[kind].sql)};
    return listing;
}

void db_listing_free(Listing *listing) {
    if (listing != NULL) {
        (void)sqlite3_reset(listing->query.statement);
        g_free(listing);
    }
}

const char *db_listing_headers(const Listing *listing) {
    return listing->layout->headers;
}

bool db_listing_next_row(Listing *listing) {
    return query_next(&listing->query);
}

bool db_listing_next_field(Listing *listing, Field *field) {
    Query *query = &listing->query;
    switch (listing->layout->types[query->column]) {
    case 't':
        *field = (Field){FIELD_TEXT, .text = column_text(query)};
        return true;
    case 'n':
        *field = (Field){FIELD_NUMBER, .number = column_real(query)};
        return true;
    case 'f':
        *field = (Field){FIELD_FLAG, .flag = column_flag(query)};
        return true;
    case 'i':
        *field = (Field){FIELD_TIME, .time = column_time(query, INSTANT_FOREVER)};
        return true;
    default:
        return false;
    }
}

bool db_listing_finish(Listing *listing, GError **error) {
    return query_finish(&listing->query, error);
}
