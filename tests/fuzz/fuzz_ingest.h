/* Loads a file's bytes as ingest does, into a database that is then thrown away. */
#pragma once

#include "ingest/load.h"
#include "tests/fuzz/fuzz.h"

static inline void fuzz_ingest(const void *data, size_t size, RecordKind kind) {
    static IngestSettings *settings;
    if (settings == NULL) {
        settings = ingest_settings_new("", zone_new("Europe/Berlin", NULL), 56 * YEAR);
    }
    g_autoptr(Db) db = db_open(":memory:", DB_CREATE_IF_MISSING, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(Bytes) bytes = bytes_from_memory(data, size);
    g_autoptr(Notices) notices = notices_new();
    g_auto(Inspection) inspection = inspection_new("A.csv");
    Import import = {0, kind, "", "A.csv", "", "", .span = SPAN_NONE};
    const bool ok = load_file(db, (LoadRequest){settings, "A.csv", bytes, &inspection}, &import,
                              notices, &error);

    /* Whatever a file holds, the worst outcome is its own refusal. */
    g_assert(ok ? error == NULL : error_is(error, ERROR_INPUT));
}
