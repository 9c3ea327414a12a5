#include "ingest/ledger/doubtful_imports.h"

#include "core/number.h"
#include "core/text.h"
#include "db/provenance.h"
#include "db/sites.h"
#include "ingest/ledger/file_marks.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static gboolean lies_in(gconstpointer place, gconstpointer path) {
    const size_t length = strlen(place);
    return g_str_has_prefix(path, place) &&
           (g_str_has_suffix(place, "/") || strchr("/", ((const char *)path)[length]) != NULL);
}

static bool warn_of_outsiders(Db *db, const char *folder, const GPtrArray *paths, GError **error) {
    g_autoptr(GPtrArray) places = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(places, g_strdup(folder));
    g_ptr_array_add(places, g_strdup("-"));
    for (guint i = 0; i < paths->len; i++) {
        g_ptr_array_add(places, file_path(g_ptr_array_index(paths, i)));
    }
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(FileRecord));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    if (!db_files_read(db, files, texts, error)) {
        return false;
    }
    int64_t count = 0;
    const char *example = "";
    for (guint i = 0; i < files->len; i++) {
        const FileRecord *file = &g_array_index(files, FileRecord, i);
        if (g_str_equal(file->status, "loaded") &&
            !g_ptr_array_find_with_equal_func(places, file->path, lies_in, NULL)) {
            count++;
            example = file->path;
        }
    }
    g_autofree char *message = g_strdup_printf(
        "The database was used with another folder than %s, and the figures include %s %s from "
        "outside it, such as %s. Give each network a database of its own with --db.",
        folder, number_count(count).text, text_plural(count, "file", "files"), example);
    return db_leftover_set(db, "other_folder", count > 0 ? message : "", error);
}

bool doubtful_imports_check_folder(Db *db, const char *folder, const GPtrArray *paths,
                                   GError **error) {
    g_autofree char *here = file_path(folder);
    g_autofree char *last = NULL;
    g_autofree char *standing = NULL;
    if (!db_get_setting(db, "folder", &last, error) ||
        !db_leftover_get(db, "other_folder", &standing, error)) {
        return false;
    }
    const bool is_same = g_strcmp0(last, here) == 0;
    const bool may_be_mixed =
        (last != NULL && !is_same) || (standing != NULL && standing[0] != '\0');
    return (!may_be_mixed || warn_of_outsiders(db, here, paths, error)) &&
           (is_same || db_set_setting(db, "folder", here, error));
}

bool doubtful_imports_check_site_lists(Db *db, GError **error) {
    g_autoptr(GArray) lists = g_array_new(FALSE, FALSE, sizeof(OlderList));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    if (!db_site_lists_older(db, lists, texts, error)) {
        return false;
    }
    g_autofree char *message = g_strdup("");
    for (guint i = 0; i < lists->len && message[0] == '\0'; i++) {
        const OlderList *list = &g_array_index(lists, OlderList, i);
        if (access(list->path, F_OK) != 0 && errno != ENOTDIR) {
            g_free(message);
            message = g_strdup_printf(
                "%s: the file is gone, yet %s %s that no newer site list has %s as in service. "
                "`outscore undo %" G_GINT64_FORMAT "` removes that list.",
                list->path, number_count(list->sites).text,
                text_plural(list->sites, "site", "sites"),
                text_plural(list->sites, "still counts", "still count"), list->import);
        }
    }
    return db_leftover_set(db, "site_list_gone", message, error);
}
