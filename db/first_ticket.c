#include "db/first_ticket.h"

#include "db/alias_sql.h"
#include "db/query.h"

bool db_first_ticket(Db *db, SiteId site, Instant *start, GError **error) {
    Query query =
        query_begin(db, "SELECT min(start_time) FROM ticket_rows WHERE site_id IN " NAMES_OF("?1"));
    bind_int(&query, site);
    *start = query_next(&query) ? column_time(&query, INSTANT_FOREVER) : INSTANT_FOREVER;
    return query_finish(&query, error);
}
