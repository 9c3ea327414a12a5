#include "ingest/ledger/file_marks.h"

#include <string.h>
#include <sys/stat.h>

/* File times move in ticks of up to 10 ms, so a write within one can leave them as they were. */
enum { TICK_MICROSECONDS = 12000 };

char *file_stamp(const char *path, const IngestSettings *settings) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return NULL;
    }
    const gint64 changed = status.st_ctim.tv_sec * G_USEC_PER_SEC + status.st_ctim.tv_nsec / 1000;
    const gint64 age = g_get_real_time() - changed;
    if (age >= 0 && age < TICK_MICROSECONDS) {
        g_usleep((gulong)(TICK_MICROSECONDS - age));
    }
    return g_strdup_printf("%" G_GINT64_FORMAT " %" G_GINT64_FORMAT " %" G_GINT64_FORMAT " %s",
                           (gint64)status.st_size, (gint64)status.st_mtime, changed,
                           number_exact(settings->max_reject_share).text);
}

char *file_path(const char *path) {
    g_autofree char *absolute =
        strcmp(path, "-") == 0 ? g_strdup(path) : g_canonicalize_filename(path, NULL);
    return g_filename_display_name(absolute);
}

char *file_fingerprint(Bytes *bytes, size_t size, const char *sheet, GError **error) {
    g_autofree char *of_file = bytes_fingerprint(bytes, size, error);
    return of_file != NULL ? g_strjoin(" ", of_file, sheet, NULL) : NULL;
}
