#include "ingest/table/xlsx/xlsx.h"
#include "tests/fuzz/fuzz_sheet.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

static const char *const PARTS[] = {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml",
                                    "xl/styles.xml", "xl/workbook.xml",
                                    "xl/_rels/workbook.xml.rels"};

static void add_part(struct archive *zip, const char *name, const uint8_t *data, size_t size) {
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, (la_int64_t)size);
    g_assert(archive_write_header(zip, entry) == ARCHIVE_OK);
    g_assert(size == 0 || archive_write_data(zip, data, size) == (la_ssize_t)size);
    archive_entry_free(entry);
}

/* A zip's checksums would stop nearly every mutation, so the input is the parts, with a form feed
 * between them, and is packed here. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const size_t room = size + 4096;
    g_autofree char *packed = g_malloc(room);
    size_t used = 0;
    struct archive *zip = archive_write_new();
    g_assert(archive_write_set_format_zip(zip) == ARCHIVE_OK &&
             archive_write_zip_set_compression_store(zip) == ARCHIVE_OK &&
             archive_write_open_memory(zip, packed, room, &used) == ARCHIVE_OK);
    for (size_t i = 0, at = 0; i < G_N_ELEMENTS(PARTS) && at < size; i++) {
        const uint8_t *end = memchr(data + at, '\f', size - at);
        const size_t length = end != NULL ? (size_t)(end - data) - at : size - at;
        add_part(zip, PARTS[i], data + at, length);
        at += length + 1;
    }
    g_assert(archive_write_free(zip) == ARCHIVE_OK);
    fuzz_workbook(packed, used, xlsx_open);
    return 0;
}
