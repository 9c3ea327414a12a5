#include "db/check.h"

#include "db/block_store.h"
#include "db/checksums.h"
#include "db/query.h"

#include <string.h>

static void add_fault(Damage *damage, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void add_fault(Damage *damage, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(damage->faults, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static bool check_structure(Db *db, Damage *damage, GError **error) {
    Query query = query_begin(db, "PRAGMA integrity_check");
    bool has_bad_index = false;
    while (query_next(&query)) {
        g_auto(GStrv) lines = g_strsplit(column_text(&query), "\n", 0);
        for (guint i = 0; lines[i] != NULL; i++) {
            if (strcmp(lines[i], "ok") != 0 && !g_str_has_prefix(lines[i], "***")) {
                const bool is_of_index = strstr(lines[i], " index ") != NULL;
                has_bad_index |= is_of_index;
                damage->breaks_file |= !is_of_index;
                add_fault(damage, "SQLite finds: %s.", lines[i]);
            }
        }
    }
    g_string_append(damage->repair, has_bad_index ? "REINDEX; " : "");
    return query_finish(&query, error);
}

static bool read_layout(Db *db, GHashTable *names, GError **error) {
    Query query = query_begin(
        db, "SELECT 'index ' || name FROM sqlite_master WHERE type = 'index' UNION ALL"
            " SELECT 'column ' || t.name || '.' || c.name"
            " FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table'");
    while (query_next(&query)) {
        g_hash_table_add(names, g_strdup(column_text(&query)));
    }
    return query_finish(&query, error);
}

/* What users have added is their own affair. */
static bool check_layout(Db *db, Damage *damage, GError **error) {
    g_autoptr(GHashTable) wanted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) found = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(Db) blank = db_open(":memory:", DB_CREATE_IF_MISSING, error);
    if (blank == NULL || !read_layout(blank, wanted, error) || !read_layout(db, found, error)) {
        return false;
    }
    GHashTableIter walk;
    g_hash_table_iter_init(&walk, wanted);
    for (gpointer name = NULL; g_hash_table_iter_next(&walk, &name, NULL);) {
        if (!g_hash_table_contains(found, name)) {
            add_fault(damage, "The %s is missing.", (const char *)name);
            damage->breaks_file = true;
        }
    }
    return db_execute(db, "SELECT * FROM tickets LIMIT 0", error);
}

static bool check_tables(Db *db, Damage *damage, GError **error) {
    g_autoptr(GPtrArray) tables = g_ptr_array_new();
    const bool ok = checksums_compare(db, CHECKSUMS_ALL, tables, error);
    for (guint i = 0; i < tables->len; i++) {
        const CheckedTable *table = g_ptr_array_index(tables, i);
        add_fault(damage, "The table %s differs from what was stored.", table->name);
        damage->doubts_records |= !table->is_of_fit;
        /* The next fit writes its own tables anew. */
        if (!table->is_of_fit) {
            g_string_append_printf(damage->repair,
                                   "DELETE FROM checksums WHERE table_name = '%s'; ", table->name);
        }
    }
    return ok;
}

static bool name_block(Db *db, int64_t row, Damage *damage, GError **error) {
    Query query = query_begin(
        db, "SELECT ifnull(metrics.name, 'traffic'), ifnull(sites.name, 'an unknown site'),"
            " date(week_start, 'unixepoch') FROM traffic_blocks"
            " LEFT JOIN series ON series.id = series_id LEFT JOIN sites ON sites.id = site_id"
            " LEFT JOIN metrics ON metrics.id = metric_id WHERE traffic_blocks.rowid = ?");
    bind_int(&query, row);
    const bool is_found = query_next(&query);
    const char *metric = is_found ? column_text(&query) : "traffic";
    const char *site = is_found ? column_text(&query) : "an unknown site";
    add_fault(damage, "The block of %s at %s for the week from %s is damaged.", metric, site,
              is_found ? column_text(&query) : "an unknown day");
    return query_finish(&query, error);
}

static bool check_blocks(Db *db, bool are_shadows, Damage *damage, GError **error) {
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(int64_t));
    bool ok = blocks_find_damaged(db, are_shadows, rows, error);
    for (guint i = 0; ok && i < rows->len; i++) {
        const int64_t row = g_array_index(rows, int64_t, i);
        if (i == 0) {
            g_string_append_printf(damage->repair, "DELETE FROM %s WHERE rowid IN (",
                                   are_shadows ? "traffic_shadows" : "traffic_blocks");
        }
        g_string_append_printf(damage->repair, "%" G_GINT64_FORMAT "%s", row,
                               i + 1 < rows->len ? ", " : "); ");
        if (are_shadows) {
            add_fault(damage,
                      "Replaced samples, which `outscore undo` would bring back, are damaged.");
        } else {
            ok = name_block(db, row, damage, error);
        }
    }
    damage->loses_traffic |= rows->len > 0;
    return ok;
}

bool db_check(Db *db, Damage *damage, GError **error) {
    if (!check_structure(db, damage, error) || !db_make_readable(db, false, error)) {
        return false;
    }
    g_autoptr(Transaction) transaction = db_begin_read(db, error);
    return transaction != NULL && check_layout(db, damage, error) &&
           check_tables(db, damage, error) && check_blocks(db, false, damage, error) &&
           check_blocks(db, true, damage, error);
}

bool damage_take_error(Damage *damage, const GError *cause, GError **error) {
    if (!error_is(cause, ERROR_DAMAGE) && damage->faults->len == 0) {
        g_propagate_error(error, g_error_copy(cause));
        return false;
    }
    add_fault(damage, "Part of the file can't be read.");
    damage->breaks_file = true;
    return true;
}

Damage damage_new(void) {
    return (Damage){.faults = g_ptr_array_new_with_free_func(g_free), .repair = g_string_new(NULL)};
}

void damage_clear(Damage *damage) {
    g_ptr_array_unref(damage->faults);
    g_string_free(damage->repair, TRUE);
}
