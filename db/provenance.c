#include "db/provenance.h"

#include "db/query.h"

#define FILE_COLUMNS                                                                               \
    "id, kind, source, path, status, settings, rows, rejected, first_time, last_time, loaded_at"

static bool read_files(Query query, GArray *files, GStringChunk *texts, GError **error) {
    while (query_next(&query)) {
        FileRecord file = {.id = column_int(&query)};
        const char **const fields[] = {&file.kind, &file.source, &file.path, &file.status,
                                       &file.settings};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            *fields[i] = g_string_chunk_insert_const(texts, column_text(&query));
        }
        file.rows = column_int(&query);
        file.rejected = column_int(&query);
        file.span.start = column_time(&query, INSTANT_FOREVER);
        file.span.end = column_time(&query, INSTANT_DAWN);
        file.loaded_at = column_int(&query);
        g_array_append_val(files, file);
    }
    return query_finish(&query, error);
}

bool db_files_read(Db *db, GArray *files, GStringChunk *texts, GError **error) {
    return read_files(query_begin(db, "SELECT " FILE_COLUMNS
                                      " FROM imports WHERE status IN ('loaded', 'refused')"
                                      " ORDER BY kind, last_time DESC NULLS FIRST, path, source"),
                      files, texts, error);
}

bool db_imports_read(Db *db, GArray *files, GStringChunk *texts, GError **error) {
    return read_files(query_begin(db, "SELECT " FILE_COLUMNS " FROM imports ORDER BY id DESC"),
                      files, texts, error);
}

bool db_sources_read(Db *db, GArray *sources, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, "SELECT kind = 'traffic', source, total(is_loaded), total(is_loaded * rows), "
            "min(first_time),"
            " latest, total(is_loaded * max(last_time - first_time, 86400)), min(loaded_at),"
            " min(iif(last_time = latest, loaded_at, NULL)),"
            " count(DISTINCT iif(last_time < latest, loaded_at / 86400, NULL)) + 1"
            " FROM (SELECT *, status = 'loaded' AS is_loaded,"
            "   max(last_time) OVER (PARTITION BY kind, source) AS latest FROM imports"
            "  WHERE kind IN ('tickets', 'traffic') AND status IN ('loaded', 'replaced')"
            "   AND last_time NOT NULL)"
            " GROUP BY kind, source");
    while (query_next(&query)) {
        SourceRecord source = {.kind = column_flag(&query) ? KIND_TRAFFIC : KIND_TICKETS};
        source.name = g_string_chunk_insert(texts, column_text(&query));
        int64_t *const fields[] = {&source.files,          &source.rows,
                                   &source.span.start,     &source.span.end,
                                   &source.covered,        &source.deliveries.start,
                                   &source.deliveries.end, &source.delivery_days};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            *fields[i] = column_int(&query);
        }
        g_array_append_val(sources, source);
    }
    return query_finish(&query, error);
}
