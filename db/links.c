#include "db/links.h"

#include "db/alias_sql.h"
#include "db/query.h"

bool db_link_add(Db *db, const Link *link, ImportId import, GError **error) {
    Query query = query_begin(db, "DELETE FROM links WHERE min(from_site, to_site) = min(?1, ?2)"
                                  " AND max(from_site, to_site) = max(?1, ?2) AND import_id <> ?3");
    bind_int(&query, link->from);
    bind_int(&query, link->to);
    bind_int(&query, import);
    if (!query_run(&query, error)) {
        return false;
    }
    query = query_begin(db, "INSERT INTO links VALUES (?, ?, ?, ?, ?)");
    bind_int(&query, link->from);
    bind_int(&query, link->to);
    bind_real(&query, link->mtbf_hours);
    bind_real(&query, link->mttr_hours);
    bind_int(&query, import);
    return query_run(&query, error);
}

bool db_links_clear(Db *db, ImportId import, GError **error) {
    Query query = query_begin(db, "DELETE FROM links WHERE import_id IN " SUPERSEDED_IMPORTS);
    bind_int(&query, import);
    return query_run(&query, error);
}

bool db_links_read(Db *db, GArray *links, GStringChunk *names, GError **error) {
    Query query = query_begin(
        db,
        "SELECT a.id, b.id, a.name, b.name, mtbf_hours, mttr_hours"
        " FROM links JOIN sites AS a ON a.id = " MAIN_OF(
            "from_site") " JOIN sites AS b ON b.id = " MAIN_OF("to_site") " WHERE a.id <> b.id "
                                                                          "ORDER BY links.rowid");
    while (query_next(&query)) {
        Link link = {.from = column_int(&query)};
        link.to = column_int(&query);
        link.from_name = g_string_chunk_insert_const(names, column_text(&query));
        link.to_name = g_string_chunk_insert_const(names, column_text(&query));
        link.mtbf_hours = column_real(&query);
        link.mttr_hours = column_real(&query);
        g_array_append_val(links, link);
    }
    return query_finish(&query, error);
}
