#include "ingest/ledger/superseded.h"

#include "ingest/ledger/file_marks.h"
#include "ingest/ledger/undo.h"

#include <string.h>

static bool is_list(RecordKind kind) {
    return kind == KIND_SITES || kind == KIND_LINKS;
}

/* Lists need no removal, because each load clears those that it replaces. */
static bool remove_imports(Db *db, const Import *import, const GArray *ids, GError **error) {
    const RecordKind kind = import->kind;
    bool ok = true;
    for (guint i = 0; ok && i < ids->len; i++) {
        const ImportId id = g_array_index(ids, ImportId, i);
        ok = (is_list(kind) || ingest_remove(db, kind, id, error)) &&
             db_import_replace(db, id, import->id, !is_list(kind), error);
    }
    return ok;
}

/* A section takes a path over from the command line, unless this run reads it in both ways. */
static bool read_others(Db *db, const Import *import, const IngestSettings *settings,
                        GArray *readings, GStringChunk *texts, GError **error) {
    GHashTable *top_paths = settings->top_paths;
    const bool takes_over = top_paths != NULL && !g_hash_table_contains(top_paths, import->path);
    return db_import_other_readings(db, import, takes_over, readings, texts, error);
}

static bool agree_on(const char *key, const char *settings, const char *other_settings) {
    g_autofree char *value = ingest_settings_value(settings, key);
    g_autofree char *other = ingest_settings_value(other_settings, key);
    return g_strcmp0(value, other) == 0;
}

/* The start gets no slack, or a rolling export would lose the day that has just left it. The end
 * gets a day, since it moves with the column that it is taken from. */
static bool holds(Span span, int64_t rows, const OtherReading *part, Span part_span) {
    return span.start <= part_span.start && part_span.start <= span.end &&
           part_span.end <= span.end + DAY && 2 * rows >= part->rows;
}

/* Whether the file is what that import read, or has grown from it by appending. */
static bool begins_with(const Import *import, const char *sheet, Bytes *bytes,
                        const OtherReading *reading) {
    if (strcmp(reading->fingerprint, import->fingerprint) == 0) {
        return true;
    }
    g_autofree char *beginning = reading->size > 0 && reading->size < bytes_size(bytes)
                                     ? file_fingerprint(bytes, reading->size, sheet, NULL)
                                     : NULL;
    return g_strcmp0(beginning, reading->fingerprint) == 0;
}

/* If the file holds all of the latest reading, it holds the versions that that one held. Their
 * times compare whatever the settings did to them. */
static void find_certain(const Import *import, const char *sheet, Bytes *bytes,
                         const GArray *readings, GArray *ids) {
    const OtherReading *latest = &g_array_index(readings, OtherReading, 0);
    const bool holds_latest = begins_with(import, sheet, bytes, latest);
    for (guint i = 0; i < readings->len; i++) {
        const OtherReading *reading = &g_array_index(readings, OtherReading, i);
        const bool is_within_latest =
            i == 0 || (strcmp(reading->settings, latest->settings) == 0 &&
                       holds(latest->span, latest->rows, reading, reading->span));
        if (is_list(import->kind) || (holds_latest && is_within_latest) ||
            strcmp(reading->fingerprint, import->fingerprint) == 0) {
            g_array_append_val(ids, reading->id);
        }
    }
}

static bool remove_misreadings(Db *db, const Import *import, const IngestSettings *settings,
                               Bytes *bytes, const GArray *held, bool *has_others, Notices *notices,
                               GError **error) {
    g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(OtherReading));
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(ImportId));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    if (!read_others(db, import, settings, readings, texts, error)) {
        return false;
    }
    if (readings->len > 0) {
        find_certain(import, settings->sheet, bytes, readings, ids);
    }
    *has_others = ids->len < readings->len;
    g_array_append_vals(ids, held->data, held->len);
    if (ids->len > 0) {
        notices_add(notices, SEVERITY_NOTE, "read_again",
                    "was loaded before with other settings; this reading replaces that one.");
    }
    return remove_imports(db, import, ids, error);
}

/* A row that was cut short can be valid and yet have another key than the whole row, such as half
 * a site's name. So an earlier load of just the beginning of this file is removed. */
static bool remove_beginnings(Db *db, const Import *import, const FilePlan *plan, Bytes *bytes,
                              GError **error) {
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(OpenImport));
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(ImportId));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    bool ok =
        db_imports_open_ended(db, import, bytes_size(bytes),
                              !columns_have(&plan->columns, ROLE_SITE), candidates, texts, error);
    for (guint i = 0; ok && i < candidates->len; i++) {
        const OpenImport *candidate = &g_array_index(candidates, OpenImport, i);
        g_autofree char *beginning =
            file_fingerprint(bytes, candidate->size, plan->settings->sheet, error);
        ok = beginning != NULL;
        if (g_strcmp0(beginning, candidate->fingerprint) == 0) {
            g_array_append_val(ids, candidate->id);
        }
    }
    return ok && remove_imports(db, import, ids, error);
}

bool superseded_remove(Db *db, const Import *import, const FilePlan *plan, Bytes *bytes,
                       const GArray *held, bool *has_others, Notices *notices, GError **error) {
    return remove_misreadings(db, import, plan->settings, bytes, held, has_others, notices,
                              error) &&
           (is_list(import->kind) || remove_beginnings(db, import, plan, bytes, error));
}

/* The span that the reading's rows would have in today's zone. */
static Span span_in_zone(const Zone *now, const OtherReading *reading) {
    g_autofree char *name = ingest_settings_value(reading->settings, "tz");
    g_autoptr(Zone) then = name != NULL ? zone_new(name, NULL) : NULL;

    return then == NULL || strcmp(name, zone_name(now)) == 0
               ? reading->span
               : (Span){zone_resolve(now, zone_wall(then, reading->span.start)).later,
                        zone_resolve(now, zone_wall(then, reading->span.end)).earlier};
}

bool superseded_find_held(Db *db, const Import *import, const IngestSettings *settings,
                          Extent extent, GArray *held, GError **error) {
    g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(OtherReading));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    const bool ok = read_others(db, import, settings, readings, texts, error);

    for (guint i = 0; i < readings->len; i++) {
        const OtherReading *reading = &g_array_index(readings, OtherReading, i);
        /* Under another sheet or site's name, the same time may well be of other data. */
        if (!reading->has_same_settings && reading->span.start <= reading->span.end &&
            agree_on("sheet", reading->settings, import->settings) &&
            agree_on("site-name", reading->settings, import->settings) &&
            holds(extent.span, extent.rows, reading,
                  extent.has_local_times ? span_in_zone(settings->zone, reading) : reading->span)) {
            g_array_append_val(held, reading->id);
        }
    }
    return ok;
}
