#include "db/aliases.h"

#include "db/alias_sql.h"
#include "db/query.h"

bool db_alias_add(Db *db, SiteId alias, SiteId site, ImportId import, SiteId *owner,
                  GError **error) {
    Query query = query_begin(db, "INSERT INTO site_aliases VALUES (?1, ?2, ?3)"
                                  " ON CONFLICT DO UPDATE SET import_id = ?3 RETURNING main_id");
    bind_int(&query, alias);
    bind_int(&query, site);
    bind_int(&query, import);
    return query_int(&query, owner, error);
}

bool db_aliases_clear(Db *db, ImportId import, GError **error) {
    Query query = query_begin(db, "DELETE FROM site_aliases WHERE import_id IN " SUPERSEDED_IMPORTS
                                  " OR main_id NOT IN (SELECT site_id FROM site_list)");
    bind_int(&query, import);
    return query_run(&query, error);
}

static bool tally_names(Query *query, Tally *names, GError **error) {
    while (query_next(query)) {
        tally_add(names, column_text(query));
    }
    return query_finish(query, error);
}

bool db_aliases_listed(Db *db, Tally *names, GError **error) {
    Query query =
        query_begin(db, "SELECT name FROM site_aliases JOIN site_list ON site_id = alias_id"
                        " JOIN sites ON id = alias_id ORDER BY key");
    return tally_names(&query, names, error);
}

bool db_aliases_overlapping(Db *db, Tally *sites, GError **error) {
    Query query = query_begin(
        db,
        "SELECT DISTINCT name FROM site_aliases AS own JOIN sites ON id = own.main_id"
        " WHERE EXISTS (SELECT 1 FROM series AS a"
        "  CROSS JOIN series AS b ON b.site_id IN " NAMES_OF(
            "own.main_id") "   AND b.metric_id = a.metric_id AND b.cell = a.cell AND b.id <> a.id"
                           "  CROSS JOIN traffic_blocks AS x ON x.series_id = a.id"
                           "  CROSS JOIN traffic_blocks AS y ON y.series_id = b.id AND "
                           "y.week_start = x.week_start"
                           "  WHERE a.site_id = own.alias_id"
                           "   AND x.first_time <= y.last_time AND y.first_time <= x.last_time)");
    return tally_names(&query, sites, error);
}

bool db_alias_twin_series(Db *db, SeriesId series, GArray *twins, GError **error) {
    Query query = query_begin(
        db, "SELECT twin.id FROM series AS own CROSS JOIN series AS twin"
            " ON twin.site_id IN " NAMES_OF(MAIN_OF(
                "own.site_id")) "  AND twin.metric_id = own.metric_id AND twin.cell = own.cell"
                                " WHERE own.id = ? ORDER BY twin.id");
    bind_int(&query, series);
    return query_ints(&query, twins, error);
}
