#include "db/checksums.h"

#include "db/query.h"
#include "db/row_sum.h"

#include <string.h>

/* Tickets grow with the years, so they are summed in parts, and a night renews only those that it
 * touched. The update hook that finds them misses rows that REPLACE or a bare DELETE removes. */
static const char TICKETS[] = "ticket_rows";
enum { PART_BITS = 10 };

/* What figures are made from. Traffic blocks carry their own checksums. */
static const CheckedTable TABLES[] = {
    {"settings", false},
    {"imports", false},
    {"sites", false},
    {"site_list", false},
    {"site_groups", false},
    {"site_aliases", false},
    {"maintenance", false},
    {"links", false},
    {"metrics", false},
    {"series", false},
    {"sample_lengths", false},
    {TICKETS, false},
    {"fit", true},
    {"fit_warnings", true},
    {"fit_metrics", true},
    {"figures", true},
    {"metric_figures", true},
    {"backtests", true},
    {"plots", true},
    {"network_checks", true},
    {"outages", true},
    {"downtime", true},
    {"contract_downtime", true},
    {"unexposed", true},
    {"profiles", true},
    {"previous", true},
    {"previous_metrics", true},
    {"witness", true},
    {"measured_depths", true},
    {"depth_curves", true},
    {"unticketed", true},
    {"contradicted", true},
    {"traffic_sketches", true},
};

static bool compute(Db *db, const CheckedTable *table, int64_t part, int64_t *checksum,
                    GError **error) {
    const RowRange range = {(int64_t)((uint64_t)part << PART_BITS), 1 << PART_BITS};
    return row_sum(db, table->name, table->name == TICKETS ? &range : NULL, checksum, error);
}

static bool compare_table(Db *db, const CheckedTable *table, ChecksumScope scope, bool *is_sound,
                          GError **error) {
    Query query = query_begin(
        db, "SELECT part, checksum FROM checksums WHERE table_name = ? ORDER BY part DESC LIMIT ?");
    bind_text(&query, table->name);
    bind_int(&query, scope == CHECKSUMS_RECENT ? 2 : -1);
    bool ok = true;
    for (*is_sound = true; ok && *is_sound && query_next(&query);) {
        int64_t checksum = 0;
        ok = compute(db, table, column_int(&query), &checksum, error);
        *is_sound = checksum == column_int(&query);
    }
    return query_finish(&query, ok ? error : NULL) && ok;
}

bool checksums_compare(Db *db, ChecksumScope scope, GPtrArray *damaged, GError **error) {
    for (size_t i = 0; i < G_N_ELEMENTS(TABLES); i++) {
        bool is_sound = true;
        if ((scope == CHECKSUMS_ALL || !TABLES[i].is_of_fit) &&
            !compare_table(db, &TABLES[i], scope, &is_sound, error)) {
            return false;
        }
        if (!is_sound) {
            g_ptr_array_add(damaged, (gpointer)&TABLES[i]);
        }
    }
    return true;
}

bool checksums_verify(Db *db, ChecksumScope scope, GError **error) {
    g_autoptr(GPtrArray) damaged = g_ptr_array_new();
    if (!checksums_compare(db, scope, damaged, error)) {
        return false;
    }
    const CheckedTable *first = damaged->len > 0 ? g_ptr_array_index(damaged, 0) : NULL;
    return first == NULL ||
           error_set(error, ERROR_DAMAGE, "%s: the table %s is damaged" ADVICE_TO_CHECK, db->path,
                     first->name);
}

/* They would slow every row that is loaded, so they exist only between this program's changes. */
static bool set_triggers(Db *db, bool are_wanted, GError **error) {
    static const char *const EDITS[] = {"insert", "update", "delete"};
    g_autoptr(GString) sql = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(TABLES) * G_N_ELEMENTS(EDITS); i++) {
        const char *table = TABLES[i / G_N_ELEMENTS(EDITS)].name;
        const char *edit = EDITS[i % G_N_ELEMENTS(EDITS)];
        if (are_wanted) {
            g_string_append_printf(sql,
                                   "CREATE TRIGGER checksums_%s_%s AFTER %s ON %s"
                                   " BEGIN DELETE FROM checksums WHERE table_name = '%s'; END;",
                                   table, edit, edit, table, table);
        } else {
            g_string_append_printf(sql, "DROP TRIGGER IF EXISTS checksums_%s_%s;", table, edit);
        }
    }
    return db_execute(db, sql->str, error);
}

static void note_change(void *context, int change, const char *schema, const char *table,
                        sqlite3_int64 row) {
    Db *db = context;
    (void)change;
    (void)schema;
    if (strcmp(table, TICKETS) == 0) {
        g_hash_table_add(db->changed_parts, GINT_TO_POINTER(row >> PART_BITS));
    }
    db->has_new_fit |= strcmp(table, "fit") == 0;
}

bool checksums_suspend(Db *db, GError **error) {
    (void)sqlite3_update_hook(db->handle, note_change, db);
    return set_triggers(db, false, error);
}

static bool renew_part(Db *db, const CheckedTable *table, int64_t part, GError **error) {
    int64_t checksum = 0;
    if (!compute(db, table, part, &checksum, error)) {
        return false;
    }
    Query query = query_begin(db, "REPLACE INTO checksums VALUES (?, ?, ?)");
    bind_text(&query, table->name);
    bind_int(&query, part);
    bind_int(&query, checksum);
    return query_run(&query, error);
}

static bool renew_tickets(Db *db, const CheckedTable *table, bool is_whole, GError **error) {
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(int64_t));
    bool ok = true;
    if (is_whole) {
        Query query = query_begin(db, "SELECT DISTINCT rowid >> ? FROM ticket_rows");
        bind_int(&query, PART_BITS);
        ok = query_ints(&query, parts, error);
    } else {
        GHashTableIter walk;
        g_hash_table_iter_init(&walk, db->changed_parts);
        for (gpointer key = NULL; g_hash_table_iter_next(&walk, &key, NULL);) {
            const int64_t part = GPOINTER_TO_INT(key);
            g_array_append_val(parts, part);
        }
    }
    for (guint i = 0; ok && i < parts->len; i++) {
        ok = renew_part(db, table, g_array_index(parts, int64_t, i), error);
    }
    return ok;
}

static bool renew_table(Db *db, const CheckedTable *table, GError **error) {
    Query query =
        query_begin(db, "SELECT NOT EXISTS (SELECT 1 FROM checksums WHERE table_name = ?)");
    bind_text(&query, table->name);
    int64_t has_none = 0;
    if (!query_int(&query, &has_none, error)) {
        return false;
    }
    if (table->name == TICKETS) {
        return renew_tickets(db, table, has_none, error);
    }
    const bool is_current = table->is_of_fit && !db->has_new_fit && !has_none;
    return is_current || renew_part(db, table, 0, error);
}

bool checksums_renew(Db *db, GError **error) {
    (void)sqlite3_update_hook(db->handle, NULL, NULL);
    bool ok = true;
    for (size_t i = 0; ok && i < G_N_ELEMENTS(TABLES); i++) {
        ok = renew_table(db, &TABLES[i], error);
    }
    g_hash_table_remove_all(db->changed_parts);
    db->has_new_fit = false;
    return ok && set_triggers(db, true, error);
}

bool checksums_discard(Db *db, GError **error) {
    return db_execute(db, "DELETE FROM checksums", error);
}
