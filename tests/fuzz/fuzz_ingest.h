/* Loads a file's bytes as ingest does, into a database that is then thrown away. */
#pragma once

#include "ingest/load_summary.h"
#include "ingest/loaders.h"
#include "tests/fuzz/fuzz.h"

static inline void fuzz_ingest(const void *data, size_t size, RecordKind kind) {
    static bool (*const LOADERS[KIND_COUNT])(Load *, GError **) = {
        load_sites, load_links, load_maintenance, load_tickets, load_traffic};
    static Db *db;
    static IngestSettings *settings;
    if (db == NULL) {
        db = db_open(":memory:", DB_CREATE_IF_MISSING, NULL);
        settings = ingest_settings_new("", zone_new("Europe/Berlin", NULL), 56 * YEAR);
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Transaction) never_committed = db_begin_write(db, NULL);
    g_autoptr(Bytes) bytes = bytes_from_memory(data, size);
    g_autoptr(Notices) notices = notices_new();
    g_auto(Inspection) inspection = inspection_new("A.csv");
    g_auto(Load) load = {.db = db,
                         .settings = settings,
                         .path = "A.csv",
                         .import = {0, kind, "", "A.csv", "", "", .span = SPAN_NONE},
                         .notices = notices,
                         .inspection = &inspection};
    const bool ok = never_committed != NULL && db_import_begin(db, &load.import, &error) &&
                    load_open(&load, bytes, &error) && LOADERS[kind](&load, &error);
    if (ok) {
        load_add_notices(&load);
    }
    load_describe(&load, ok);
    /* Whatever a file holds, the worst outcome is its own refusal. */
    g_assert(ok ? error == NULL : error_is(error, ERROR_INPUT));
}
