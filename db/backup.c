#include "db/backup.h"

#include "core/output.h"
#include "db/check.h"
#include "db/query.h"

#include <errno.h>

static bool has_companion(const char *path, const char *suffix) {
    g_autofree char *name = g_strconcat(path, suffix, NULL);
    return g_file_test(name, G_FILE_TEST_EXISTS);
}

static bool may_replace(const char *path, const struct stat *source, GError **error) {
    struct stat target;
    const bool exists = stat(path, &target) == 0;
    /* SQLite would lay what such a file holds over the copy. */
    if (has_companion(path, "-wal") || has_companion(path, "-journal") ||
        (exists && target.st_dev == source->st_dev && target.st_ino == source->st_ino)) {
        return error_set(error, ERROR_OUTPUT, "%s: is a database in use; name another file", path);
    }
    g_autoptr(Db) earlier =
        exists && S_ISREG(target.st_mode) ? db_connect_to_read(path, 0, NULL) : NULL;
    return !exists || earlier != NULL ||
           error_set(error, ERROR_OUTPUT,
                     "%s: is no earlier backup, and left as it is; name another file", path);
}

static bool fill(Db *db, const char *draft, GError **error) {
    g_autoptr(Db) copy = db_copy(db, draft, error);
    g_auto(Damage) damage = damage_new();
    return copy != NULL && db_execute(copy, "PRAGMA journal_mode = DELETE", error) &&
           db_check(copy, &damage, error) &&
           (damage.faults->len == 0 ||
            error_set(error, ERROR_DAMAGE, "%s: is damaged, so no backup was made" ADVICE_TO_CHECK,
                      db->path));
}

bool db_backup(Db *db, const char *path, GError **error) {
    struct stat source;
    if (stat(db->path, &source) != 0) {
        return error_set(error, ERROR_DATABASE, "%s: %s", db->path, g_strerror(errno));
    }
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(Output) output =
        may_replace(path, &source, error) ? output_to_file(folder, name, error) : NULL;
    if (output == NULL) {
        return false;
    }
    /* As private as the original, where the file system has modes. */
    (void)chmod(output_draft_path(output), (source.st_mode & 0666) | S_IRUSR | S_IWUSR);
    return fill(db, output_draft_path(output), error) && output_finish(output, error);
}
