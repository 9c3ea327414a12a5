#include "db/provenance.h"

#include "db/query.h"

bool db_files_read(Db *db, GArray *files, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db,
        "SELECT id, kind, source, path, status, settings, rows, rejected, first_time, last_time,"
        " loaded_at FROM imports WHERE status IN ('loaded', 'refused')"
        " ORDER BY kind, last_time DESC NULLS FIRST, path, source");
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
