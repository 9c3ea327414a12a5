#include "ingest/source/folder.h"

#include "core/text.h"

#include <string.h>

/* Stops a loop of links. */
enum { DEEPEST_FOLDER = 8 };

static const char *last_dash(const char *text) {
    const char *dash = strrchr(text, '-');
    return dash != NULL ? dash : "";
}

/* Editors, office programs, SQLite and transfers that are under way leave such files. */
bool ingest_passes_over(const char *name) {
    const char *extension = strrchr(name, '.');
    return name[0] == '.' || name[0] == '~' || g_str_has_suffix(name, "~") ||
           g_ascii_strncasecmp(name, "readme", strlen("readme")) == 0 ||
           (extension != NULL &&
            text_is_one_of(extension + 1, "tmp|part|partial|filepart|crdownload|bak|swp|md|ini|"
                                          "md5|sha1|sha256|db|lock")) ||
           (extension != NULL && text_is_one_of(last_dash(extension), "-journal|-wal|-shm"));
}

static int compare_names(gconstpointer left, gconstpointer right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

GPtrArray *ingest_list_folder(const char *path) {
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (folder == NULL) {
        return NULL;
    }
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name = NULL; (name = g_dir_read_name(folder)) != NULL;) {
        if (!ingest_passes_over(name)) {
            g_ptr_array_add(paths, g_build_filename(path, name, NULL));
        }
    }
    g_ptr_array_sort(paths, compare_names);
    return paths;
}

static void list(const char *path, int depth, GPtrArray *files) {
    g_autoptr(GPtrArray) paths = depth < DEEPEST_FOLDER ? ingest_list_folder(path) : NULL;
    if (paths == NULL) {
        /* Whatever is wrong with it shows when it is opened as a file. */
        g_ptr_array_add(files, g_strdup(path));
        return;
    }
    for (guint i = 0; i < paths->len; i++) {
        list(g_ptr_array_index(paths, i), depth + 1, files);
    }
}

void ingest_list_files(const char *path, GPtrArray *files) {
    list(path, strcmp(path, "-") == 0 ? DEEPEST_FOLDER : 0, files);
}
