#include "report/sheets/read_back.h"

#include <archive.h>
#include <expat.h>
#include <glib.h>
#include <string.h>

enum { CHUNK_SIZE = 64 * 1024 };

static void count_cell(void *count, const char *name, G_GNUC_UNUSED const char **attributes) {
    *(int64_t *)count += strcmp(name, "c") == 0;
}

static bool read_part(struct archive *zip, int64_t *cells) {
    XML_Parser parser = XML_ParserCreate(NULL);
    if (parser == NULL) {
        return false;
    }
    XML_SetUserData(parser, cells);
    XML_SetStartElementHandler(parser, count_cell);
    char buffer[CHUNK_SIZE];
    bool ok = true;
    for (la_ssize_t count = 1; ok && count > 0;) {
        count = archive_read_data(zip, buffer, sizeof buffer);
        ok = count >= 0 && XML_Parse(parser, buffer, (int)count, count == 0) == XML_STATUS_OK;
    }
    XML_ParserFree(parser);
    return ok;
}

bool read_back_is_whole(const char *path, int64_t cells) {
    struct archive *zip = archive_read_new();
    struct archive_entry *entry = NULL;
    int64_t found = 0;
    int status = archive_read_support_format_zip_seekable(zip);
    status = status == ARCHIVE_OK ? archive_read_open_filename(zip, path, CHUNK_SIZE) : status;
    while (status == ARCHIVE_OK && (status = archive_read_next_header(zip, &entry)) == ARCHIVE_OK) {
        status = read_part(zip, &found) ? ARCHIVE_OK : ARCHIVE_FAILED;
    }
    (void)archive_read_free(zip);
    return status == ARCHIVE_EOF && found == cells;
}
