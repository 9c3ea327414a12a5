#include "db/undo.h"

#include "db/query.h"

#include <string.h>

/* The imports of the kind whose copies are kept. */
#define RECENT                                                                                     \
    "SELECT id FROM imports WHERE kind = ?2 AND status <> 'refused' ORDER BY id DESC LIMIT 10"

typedef struct {
    RecordKind kind;
    const char *prune;
    const char *copy;
    const char *clear;
    const char *restore;
    const char *remove;
    const char *remove_copies;
} Snapshot;

/* ?1 is the import, and ?2 the kind's name. */
#define SNAPSHOT(kind, table, columns)                                                             \
    {                                                                                              \
        kind, "DELETE FROM before_" table " WHERE before_import NOT IN (" RECENT ")",              \
            "INSERT INTO before_" table " SELECT ?1, * FROM " table, "DELETE FROM " table,         \
            "INSERT INTO " table " (" columns ", import_id) SELECT " columns                       \
            ", import_id FROM before_" table " WHERE before_import = ?1",                          \
            "DELETE FROM " table " WHERE import_id = ?1",                                          \
            "DELETE FROM before_" table " WHERE import_id = ?1"                                    \
    }

static const Snapshot SNAPSHOTS[] = {
    SNAPSHOT(KIND_SITES, "site_list", "site_id, from_time, until_time, users, gateway"),
    SNAPSHOT(KIND_SITES, "site_groups", "site_id, name, value"),
    SNAPSHOT(KIND_SITES, "site_aliases", "alias_id, main_id"),
    SNAPSHOT(KIND_LINKS, "links", "from_site, to_site, mtbf_hours, mttr_hours"),
    SNAPSHOT(KIND_MAINTENANCE, "maintenance",
             "site_id, start_time, end_time, repeat, until_time, timezone"),
};

static bool run(Db *db, const char *sql, ImportId import, RecordKind kind, GError **error) {
    Query query = query_begin(db, sql);
    const int parameters = sqlite3_bind_parameter_count(query.statement);
    if (parameters >= 1) {
        bind_int(&query, import);
    }
    if (parameters >= 2) {
        bind_text(&query, record_kind_name(kind));
    }
    return query_run(&query, error);
}

bool db_snapshot_take(Db *db, RecordKind kind, ImportId import, GError **error) {
    bool ok = true;
    for (size_t i = 0; ok && i < G_N_ELEMENTS(SNAPSHOTS); i++) {
        ok = SNAPSHOTS[i].kind != kind || (run(db, SNAPSHOTS[i].prune, import, kind, error) &&
                                           run(db, SNAPSHOTS[i].copy, import, kind, error));
    }
    return ok;
}

bool db_snapshot_undo(Db *db, RecordKind kind, ImportId import, GError **error) {
    Query query =
        query_begin(db, "SELECT ?1 IN (" RECENT ") AND NOT EXISTS (SELECT 1 FROM imports"
                        " WHERE kind = ?2 AND id > ?1 AND status IN ('loaded', 'replaced'))");
    bind_int(&query, import);
    bind_text(&query, record_kind_name(kind));
    int64_t is_last = 0;
    bool ok = query_int(&query, &is_last, error);
    for (size_t i = 0; ok && i < G_N_ELEMENTS(SNAPSHOTS); i++) {
        const Snapshot *table = &SNAPSHOTS[i];
        ok = table->kind != kind ||
             (run(db, is_last ? table->clear : table->remove, import, kind, error) &&
              run(db, is_last ? table->restore : table->remove_copies, import, kind, error));
    }
    return ok;
}

bool db_undo_find(Db *db, ImportId import, RecordKind *kind, GArray *imports, GError **error) {
    Query query = query_begin(
        db, "SELECT id, kind FROM imports WHERE status IN ('loaded', 'replaced')"
            " AND (kind, source, path, fingerprint) = (SELECT kind, source, path, fingerprint"
            "  FROM imports WHERE id = ? AND status IN ('loaded', 'replaced')) ORDER BY id DESC");
    bind_int(&query, import);
    while (query_next(&query)) {
        const ImportId id = column_int(&query);
        const char *name = column_text(&query);
        for (*kind = 0; *kind + 1 < KIND_COUNT && strcmp(name, record_kind_name(*kind)) != 0;) {
            (*kind)++;
        }
        g_array_append_val(imports, id);
    }
    return query_finish(&query, error);
}

bool db_undo_refusal(Db *db, ImportId import, bool *was_refused, GError **error) {
    Query query =
        query_begin(db, "UPDATE imports SET status = 'undone' WHERE id = ? AND status = 'refused'");
    bind_int(&query, import);
    const bool ok = query_run(&query, error);
    *was_refused = sqlite3_changes(db->handle) > 0;
    return ok;
}

static bool mark_removed_to_be_read(Db *db, ImportId import, UndoCounts *counts, GError **error) {
    Query query = query_begin(
        db, "UPDATE imports SET stamp = NULL WHERE replaced_by = ? AND status = 'removed'");
    bind_int(&query, import);
    const bool ok = query_run(&query, error);
    counts->removed += sqlite3_changes(db->handle);
    return ok;
}

bool db_undo_finish(Db *db, ImportId import, UndoCounts *counts, GError **error) {
    static const char *const STEPS[] = {
        /* Those that it replaced take its place, which may be that of a replaced one. */
        "UPDATE imports SET (status, replaced_by) ="
        " (SELECT status, replaced_by FROM imports WHERE id = ?1)"
        " WHERE replaced_by = ?1 AND status = 'replaced'",
        "UPDATE imports SET status = 'undone' WHERE id = ?",
        "DELETE FROM rejects WHERE import_id = ?",
        "UPDATE imports SET stamp = NULL WHERE status = 'loaded' AND id > ?1 AND EXISTS ("
        " SELECT 1 FROM imports AS gone WHERE gone.id = ?1 AND gone.kind = imports.kind"
        "  AND gone.first_time <= imports.last_time AND imports.first_time <= gone.last_time)"};
    const bool ok = mark_removed_to_be_read(db, import, counts, error) &&
                    db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, NULL, error);
    counts->overlapping = sqlite3_changes(db->handle);
    /* A metric with no samples left must not keep a meaning that only the undone file gave it. */
    return ok && db_execute(db,
                            "DELETE FROM series WHERE NOT EXISTS"
                            " (SELECT 1 FROM traffic_blocks WHERE series_id = series.id);"
                            "DELETE FROM metrics WHERE id NOT IN (SELECT metric_id FROM series)",
                            error);
}
