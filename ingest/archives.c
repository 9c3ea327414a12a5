#include "ingest/archives.h"

#include "db/archives.h"
#include "ingest/ledger/file_marks.h"
#include "ingest/limits.h"

static bool list_exports(Db *db, const IngestSettings *settings, SourceFile *file, GPtrArray *names,
                         GError **error) {
    g_autofree char *path = file_path(source_file_path(file));
    g_autofree char *stamp = file_stamp(source_file_path(file), settings);
    const ArchiveKey key = {path, stamp};
    bool is_known = false;
    if (stamp != NULL && !db_archive_recall(db, key, &is_known, names, error)) {
        return false;
    }
    if (is_known) {
        return true;
    }
    source_file_list(file, names);
    return stamp == NULL || db_archive_store(db, key, names, error);
}

static bool visit(Db *db, const IngestSettings *settings, SourceFile *file, int depth,
                  ExportVisitor visitor, GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    if (depth < DEEPEST_ARCHIVE && !list_exports(db, settings, file, names, error)) {
        return false;
    }
    bool ok = names->len > 0 || visitor.visit(file, visitor.data, error);
    for (guint i = 0; ok && i < names->len; i++) {
        g_autoptr(SourceFile) member = source_file_member(file, g_ptr_array_index(names, i));
        ok = visit(db, settings, member, depth + 1, visitor, error);
    }
    return ok;
}

bool archives_visit(Db *db, const IngestSettings *settings, const char *path, ExportVisitor visitor,
                    GError **error) {
    g_autoptr(SourceFile) file = source_file_new(path);
    return visit(db, settings, file, 0, visitor, error);
}
