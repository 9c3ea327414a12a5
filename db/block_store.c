#include "db/block_store.h"

#include <math.h>

static bool fail_as_damaged(const Db *db, SeriesId series, GError **error) {
    return error_set(error, ERROR_DATABASE,
                     "%s: a traffic block of series %" G_GINT64_FORMAT
                     " is damaged; load the exports into a new database",
                     db->path, series);
}

bool blocks_read(Db *db, SeriesId series, Span span, GArray *samples, GArray *imports,
                 GError **error) {
    Query query = query_begin(db, "SELECT week_start, runs, doubles FROM traffic_blocks"
                                  " WHERE series_id = ? AND week_start >= ? AND week_start < ?"
                                  " ORDER BY week_start");
    bind_int(&query, series);
    bind_int(&query, block_week_of(span.start));
    bind_int(&query, span.end);
    bool is_sound = true;
    while (is_sound && query_next(&query)) {
        const Instant week_start = column_int(&query);
        const Blob runs = column_blob(&query);
        is_sound = block_decode(week_start, runs, column_blob(&query), samples, imports);
    }
    return query_finish(&query, error) && (is_sound || fail_as_damaged(db, series, error));
}

bool block_read(Db *db, SeriesId series, Block *block, GError **error) {
    return blocks_read(db, series, (Span){block->week_start, block->week_start + WEEK},
                       block->samples, block->imports, error);
}

static bool delete_block(Db *db, SeriesId series, Instant week_start, GError **error) {
    Query query =
        query_begin(db, "DELETE FROM traffic_blocks WHERE series_id = ? AND week_start = ?");
    bind_int(&query, series);
    bind_int(&query, week_start);
    return query_run(&query, error);
}

bool block_write(Db *db, SeriesId series, const Block *block, GError **error) {
    const Sample *samples = (const Sample *)block->samples->data;
    const guint count = block->samples->len;
    if (count == 0) {
        return delete_block(db, series, block->week_start, error);
    }
    double minimum = INFINITY;
    double maximum = -INFINITY;
    double total = 0;
    for (guint i = 0; i < count; i++) {
        minimum = MIN(minimum, samples[i].value);
        maximum = MAX(maximum, samples[i].value);
        total += samples[i].value;
    }
    g_autoptr(GByteArray) runs = g_byte_array_new();
    g_autoptr(GByteArray) doubles = g_byte_array_new();
    block_encode(block, runs, doubles);
    Query query =
        query_begin(db, "REPLACE INTO traffic_blocks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    bind_int(&query, series);
    bind_int(&query, block->week_start);
    bind_int(&query, count);
    bind_int(&query, samples[0].time);
    bind_int(&query, samples[count - 1].time);
    bind_real(&query, minimum);
    bind_real(&query, maximum);
    bind_real(&query, total);
    bind_blob(&query, (Blob){runs->data, runs->len});
    bind_blob(&query, (Blob){doubles->data, doubles->len});
    return query_run(&query, error);
}

bool shadow_add(Db *db, SeriesId series, const Block *shadow, GError **error) {
    if (shadow->samples->len == 0) {
        return true;
    }
    g_autoptr(GByteArray) runs = g_byte_array_new();
    g_autoptr(GByteArray) doubles = g_byte_array_new();
    block_encode(shadow, runs, doubles);
    Query query = query_begin(db, "INSERT INTO traffic_shadows VALUES (?, ?, ?, ?)");
    bind_int(&query, series);
    bind_int(&query, shadow->week_start);
    bind_blob(&query, (Blob){runs->data, runs->len});
    bind_blob(&query, (Blob){doubles->data, doubles->len});
    return query_run(&query, error);
}

bool shadows_take(Db *db, SeriesId series, Instant week_start, GArray *shadows, GError **error) {
    const char *const statements[] = {
        "SELECT runs, doubles FROM traffic_shadows WHERE series_id = ? AND week_start = ? ORDER BY "
        "rowid",
        "DELETE FROM traffic_shadows WHERE series_id = ? AND week_start = ?"};
    bool ok = true;
    for (size_t i = 0; ok && i < G_N_ELEMENTS(statements); i++) {
        Query query = query_begin(db, statements[i]);
        bind_int(&query, series);
        bind_int(&query, week_start);
        bool is_sound = true;
        while (is_sound && query_next(&query)) {
            const Block shadow = block_new(week_start);
            const Blob runs = column_blob(&query);
            g_array_append_val(shadows, shadow);
            is_sound =
                block_decode(week_start, runs, column_blob(&query), shadow.samples, shadow.imports);
        }
        ok = query_finish(&query, error) && (is_sound || fail_as_damaged(db, series, error));
    }
    return ok;
}
