#include "db/maintenance.h"

#include "db/query.h"

#define LAST_END "iif(repeat = '', end_time, ifnull(until_time, 1e15))"

bool db_maintenance_add(Db *db, SiteId site, const Recurrence *window, ImportId import,
                        GError **error) {
    Query query = query_begin(db, "REPLACE INTO maintenance VALUES (?, ?, ?, ?, ?, ?, ?)");
    bind_id(&query, site);
    bind_int(&query, window->first.start);
    bind_int(&query, window->first.end);
    bind_int(&query, import);
    bind_text(&query, REPEAT_NAMES[window->repeat]);
    bind_time(&query, window->until);
    bind_text(&query, window->repeat != REPEAT_NEVER ? zone_name(window->zone) : "");
    return query_run(&query, error);
}

bool db_maintenance_drop_cancelled(Db *db, ImportId import, Instant since, GError **error) {
    Query query =
        query_begin(db, "DELETE FROM maintenance WHERE start_time >= ?1 AND import_id IN ("
                        " SELECT id FROM imports WHERE id < ?2 AND path <> '-'"
                        "  AND (path, source) = (SELECT path, source FROM imports WHERE id = ?2))");
    bind_int(&query, since);
    bind_int(&query, import);
    return query_run(&query, error);
}

bool db_maintenance_note_gone(Db *db, ImportId import, GError **error) {
    static const char *const STEPS[] = {
        "DELETE FROM import_warnings WHERE code = 'windows_gone' AND import_id < ?"
        " AND import_id NOT IN (SELECT import_id FROM maintenance)",
        "INSERT INTO import_warnings SELECT old.id, 'warning', 'windows_gone',"
        " format('%s: no longer has %,d %s of import %d, which still %s as planned time and may"
        " hide outages. If the work was postponed or cancelled, `outscore undo %d` removes what"
        " has gone.', old.path, count(*), iif(count(*) = 1, 'window', 'windows'), old.id,"
        "  iif(count(*) = 1, 'counts', 'count'), old.id)"
        " FROM imports AS new JOIN imports AS old ON old.id < new.id"
        "  AND (old.path, old.source) = (new.path, new.source)"
        " JOIN maintenance ON import_id = old.id WHERE new.id = ? AND new.path <> '-'"
        "  AND old.id NOT IN (SELECT import_id FROM import_warnings WHERE code = 'windows_gone')"
        " GROUP BY old.id"
        " HAVING max(" LAST_END ") > new.loaded_at"
        " OR max(" LAST_END ") >= new.first_time - 31 * 86400"};
    return db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, NULL, error);
}

bool db_maintenance_read(Db *db, SiteId site, Instant since, SpanSet *windows, GError **error) {
    /* Without the plus, the column's affinity keeps SQLite from using the index by site. */
    Query query = query_begin(
        db, "SELECT start_time, end_time FROM maintenance WHERE end_time >= ?2"
            " AND ifnull(site_id, 0) IN"
            " (SELECT ?1 UNION ALL SELECT +alias_id FROM site_aliases WHERE main_id = ?1)");
    bind_int(&query, site);
    bind_int(&query, since);
    return query_spans(&query, windows, error);
}

bool db_maintenance_strangers(Db *db, Tally *strangers, GError **error) {
    Query query =
        query_begin(db, "SELECT name FROM sites WHERE id IN (SELECT site_id FROM maintenance)"
                        " AND id NOT IN (SELECT site_id FROM site_list)"
                        " AND id NOT IN (SELECT alias_id FROM site_aliases)"
                        " AND NOT EXISTS (SELECT 1 FROM ticket_rows WHERE site_id = sites.id)"
                        " AND NOT EXISTS (SELECT 1 FROM series WHERE site_id = sites.id)");
    while (query_next(&query)) {
        tally_add(strangers, column_text(&query));
    }
    return query_finish(&query, error);
}
