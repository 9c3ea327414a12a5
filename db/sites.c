#include "db/sites.h"

#include "core/text.h"
#include "db/alias_sql.h"
#include "db/query.h"
#include "db/watched_sql.h"

#define OWN_NAMES NAMES_OF("sites.id")

bool db_site_intern(Db *db, const char *name, SiteId *site, GError **error) {
    g_autofree char *key = text_key(name);
    Query query = query_begin(db, "SELECT id FROM sites WHERE key = ?");
    bind_text(&query, key);
    if (!query_int(&query, site, error)) {
        return false;
    }
    if (*site != 0) {
        return true;
    }
    query = query_begin(db, "INSERT OR FAIL INTO sites (key, name) VALUES (?, ?)");
    bind_text(&query, key);
    bind_text(&query, name);
    const bool ok = query_run(&query, error);
    *site = sqlite3_last_insert_rowid(db->handle);
    return ok;
}

bool db_site_standing(Db *db, const char *name, SiteStanding *standing, GError **error) {
    g_autofree char *key = text_key(name);
    Query query = query_begin(db, "SELECT " MAIN_OF("id") " IN (SELECT site_id FROM site_list)"
                                                          " FROM sites WHERE key = ?");
    bind_text(&query, key);
    *standing = SITE_UNKNOWN;
    if (query_next(&query)) {
        *standing = column_flag(&query) ? SITE_LISTED : SITE_SEEN;
    }
    return query_finish(&query, error);
}

bool db_site_list(Db *db, const Site *site, ImportId import, GError **error) {
    Query query = query_begin(db, "UPDATE sites SET name = ? WHERE id = ?");
    bind_text(&query, site->name);
    bind_int(&query, site->id);
    if (!query_run(&query, error)) {
        return false;
    }
    query = query_begin(db, "REPLACE INTO site_list (site_id, import_id, from_time, until_time, "
                            "users, gateway) VALUES (?, ?, ?, ?, ?, ?)");
    bind_int(&query, site->id);
    bind_int(&query, import);
    bind_time(&query, site->service.start);
    bind_time(&query, site->service.end);
    bind_real(&query, site->users);
    bind_int(&query, site->is_gateway);
    return query_run(&query, error);
}

bool db_site_set_group(Db *db, SiteId site, const char *name, const char *value, GError **error) {
    Query query = query_begin(
        db,
        "REPLACE INTO site_groups SELECT ?1, ?2, ?3, import_id FROM site_list WHERE site_id = ?1");
    bind_int(&query, site);
    bind_text(&query, name);
    bind_text(&query, value);
    return query_run(&query, error);
}

bool db_site_list_clear(Db *db, ImportId import, GError **error) {
    Query query = query_begin(db, "DELETE FROM site_list WHERE import_id IN " SUPERSEDED_IMPORTS);
    bind_int(&query, import);
    return query_run(&query, error);
}

bool db_sites_read(Db *db, GArray *sites, GStringChunk *names, GError **error) {
    Query query = query_begin(
        db, "SELECT id, name, from_time, until_time, users, gateway, site_id IS NOT NULL,"
            " EXISTS (SELECT 1 FROM ticket_rows WHERE site_id IN " OWN_NAMES " AND " IS_WATCHED "),"
            " EXISTS (SELECT 1 FROM series JOIN traffic_blocks ON series_id = series.id"
            "  WHERE site_id IN " OWN_NAMES ")"
            " FROM sites LEFT JOIN site_list ON site_id = id"
            " WHERE id NOT IN (SELECT alias_id FROM site_aliases) ORDER BY key");
    while (query_next(&query)) {
        Site site = {.id = column_int(&query)};
        site.name = g_string_chunk_insert(names, column_text(&query));
        site.service.start = column_time(&query, INSTANT_DAWN);
        site.service.end = column_time(&query, INSTANT_FOREVER);
        site.users = column_real(&query);
        site.is_gateway = column_flag(&query);
        site.is_listed = column_flag(&query);
        site.has_tickets = column_flag(&query);
        site.has_traffic = column_flag(&query);
        if (site.is_listed || site.has_tickets || site.has_traffic) {
            g_array_append_val(sites, site);
        }
    }
    return query_finish(&query, error);
}

bool db_site_groups_read(Db *db, GArray *groups, GStringChunk *texts, GError **error) {
    Query query = query_begin(db, "SELECT site_id, name, value FROM site_groups ORDER BY name");
    while (query_next(&query)) {
        SiteGroup group = {.site = column_int(&query)};
        group.name = g_string_chunk_insert_const(texts, column_text(&query));
        group.value = g_string_chunk_insert_const(texts, column_text(&query));
        g_array_append_val(groups, group);
    }
    return query_finish(&query, error);
}

bool db_site_lists_older(Db *db, GArray *lists, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, "SELECT id, count(*), path FROM site_list JOIN imports ON id = import_id"
            " WHERE path <> '-'"
            "  AND id < (SELECT max(id) FROM imports WHERE kind = 'sites' AND status = 'loaded')"
            " GROUP BY id ORDER BY id");
    while (query_next(&query)) {
        OlderList list = {.import = column_int(&query)};
        list.sites = column_int(&query);
        list.path = g_string_chunk_insert(texts, column_text(&query));
        g_array_append_val(lists, list);
    }
    return query_finish(&query, error);
}
