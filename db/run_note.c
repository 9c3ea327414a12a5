#include "db/run_note.h"

#include <glib/gstdio.h>
#include <stdio.h>

/* A note has a line for each of these, but that the last may have several. */
enum { COMMAND, STARTED, FINISHED, EXIT_CODE, MESSAGE, FIELD_COUNT };

/* Beside the database; or, should that folder be the trouble, in the user's cache. */
static GStrv places_of(const char *path) {
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(whole);
    g_autofree char *name = g_path_get_basename(whole);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, whole, -1);
    GStrv places = g_new0(char *, 3);
    places[0] = g_strdup_printf("%s/.%s.unlogged", folder, name);
    places[1] = g_strdup_printf("%s/outscore-%.16s.unlogged", g_get_user_cache_dir(), digest);
    return places;
}

/* On a full disk the file stays empty, which still tells of a failure and its time. */
static bool write_at(const char *place, const Run *run) {
    (void)g_unlink(place);
    FILE *file = fopen(place, "wx");
    if (file == NULL) {
        return false;
    }
    (void)fprintf(file, "%s\n%" G_GINT64_FORMAT "\n%" G_GINT64_FORMAT "\n%d\n%s", run->command,
                  run->started, run->finished, (int)run->exit_code,
                  run->error != NULL ? run->error : "");
    (void)fclose(file);
    return true;
}

void run_note_write(const char *path, const Run *run) {
    g_auto(GStrv) places = places_of(path);
    if (!write_at(places[0], run) && g_mkdir_with_parents(g_get_user_cache_dir(), 0700) == 0) {
        (void)write_at(places[1], run);
    }
}

static bool read_at(const char *place, Run *run, GStringChunk *texts) {
    GStatBuf status;
    if (g_stat(place, &status) != 0) {
        return false;
    }
    g_autofree char *text = NULL;
    g_auto(GStrv) fields =
        g_strsplit(g_file_get_contents(place, &text, NULL, NULL) ? text : "", "\n", FIELD_COUNT);
    if (g_strv_length(fields) < FIELD_COUNT) {
        *run = (Run){0,
                     "...",
                     status.st_mtime,
                     status.st_mtime,
                     1,
                     "the cause could not be recorded; the disk may be full"};
        return true;
    }
    *run = (Run){.command = g_string_chunk_insert(texts, fields[COMMAND]),
                 .started = g_ascii_strtoll(fields[STARTED], NULL, 10),
                 .finished = g_ascii_strtoll(fields[FINISHED], NULL, 10),
                 .exit_code = g_ascii_strtoll(fields[EXIT_CODE], NULL, 10),
                 .error = g_string_chunk_insert(texts, fields[MESSAGE])};
    return true;
}

bool run_note_read(const char *path, Run *run, GStringChunk *texts) {
    g_auto(GStrv) places = places_of(path);
    bool is_found = false;
    for (guint i = 0; places[i] != NULL; i++) {
        Run one;
        if (read_at(places[i], &one, texts) && (!is_found || one.finished >= run->finished)) {
            *run = one;
            is_found = true;
        }
    }
    return is_found;
}

void run_note_remove(const char *path) {
    g_auto(GStrv) places = places_of(path);
    for (guint i = 0; places[i] != NULL; i++) {
        (void)g_unlink(places[i]);
    }
}
