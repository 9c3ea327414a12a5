#include "ingest/ledger/file_marks.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* File times move in ticks of up to 10 ms, so a write within one can leave them as they were. */
enum { TICK_MICROSECONDS = 12000 };

static bool is_piped(const char *path) {
    return strcmp(path, "-") == 0 || g_str_has_prefix(path, "-/");
}

/* Of the file, or of the archive that its path leads into. */
static bool look_up(const char *path, struct stat *status, bool *is_member) {
    g_autofree char *outer = g_strdup(path);
    for (*is_member = false; stat(outer, status) != 0; *is_member = true) {
        char *slash = strrchr(outer, '/');
        if (errno != ENOTDIR || slash == NULL) {
            return false;
        }
        *slash = '\0';
    }
    return S_ISREG(status->st_mode);
}

char *file_stamp(const char *path, const IngestSettings *settings) {
    struct stat status;
    bool is_member = false;
    if (is_piped(path) || !look_up(path, &status, &is_member)) {
        return NULL;
    }
    const gint64 changed = status.st_ctim.tv_sec * G_USEC_PER_SEC + status.st_ctim.tv_nsec / 1000;
    const gint64 age = g_get_real_time() - changed;
    if (age >= 0 && age < TICK_MICROSECONDS) {
        g_usleep((gulong)(TICK_MICROSECONDS - age));
    }
    /* It begins with the size, which is not known of a member. */
    return g_strdup_printf("%s%" G_GINT64_FORMAT " %" G_GINT64_FORMAT " %" G_GINT64_FORMAT " %s",
                           is_member ? "0 " : "", (gint64)status.st_size, (gint64)status.st_mtime,
                           changed, number_exact(settings->max_reject_share).text);
}

char *file_path(const char *path) {
    g_autofree char *absolute =
        is_piped(path) ? g_strdup("-") : g_canonicalize_filename(path, NULL);
    return g_filename_display_name(absolute);
}

char *file_fingerprint(Bytes *bytes, size_t size, const char *sheet, GError **error) {
    g_autofree char *of_file = bytes_fingerprint(bytes, size, error);
    return of_file != NULL ? g_strjoin(" ", of_file, sheet, NULL) : NULL;
}
