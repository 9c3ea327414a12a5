#include "db/block_store.h"

#include <math.h>

typedef struct {
    double minimum;
    double maximum;
    double total;
} Summary;

static Summary summarise(const Sample *samples, size_t count) {
    Summary summary = {INFINITY, -INFINITY, 0};
    for (size_t i = 0; i < count; i++) {
        const double value = samples[i].value;
        summary.minimum = MIN(summary.minimum, value);
        summary.maximum = MAX(summary.maximum, value);
        summary.total += value;
    }
    return summary;
}

/* Another processor may have rounded the sum otherwise. */
static bool is_same_total(double stored, double computed) {
    return stored == computed || fabs(stored - computed) <= 1e-12 * fabs(stored);
}

static bool fail_as_damaged(const Db *db, SeriesId series, GError **error) {
    return error_set(error, ERROR_DAMAGE,
                     "%s: a traffic block of series %" G_GINT64_FORMAT
                     " is damaged" ADVICE_TO_CHECK,
                     db->path, series);
}

/* Reads the columns runs, doubles and checksum. False if they are damaged. */
static bool column_block(Query *query, SeriesId series, Instant week_start, GArray *samples,
                         GArray *imports) {
    const Blob runs = column_blob(query);
    const Blob doubles = column_blob(query);
    return column_int(query) == block_checksum(series, week_start, runs, doubles) &&
           block_decode(week_start, runs, doubles, samples, imports);
}

/* Reads the columns first_time and last_time, and compares them with the samples from `first` on.
 */
static bool column_reach_fits(Query *query, const GArray *samples, guint first) {
    return samples->len > first &&
           column_int(query) == g_array_index(samples, Sample, first).time &&
           column_int(query) == g_array_index(samples, Sample, samples->len - 1).time;
}

bool blocks_read(Db *db, SeriesId series, Span span, GArray *samples, GArray *imports,
                 GError **error) {
    Query query =
        query_begin(db, "SELECT week_start, runs, doubles, checksum, first_time, last_time"
                        " FROM traffic_blocks"
                        " WHERE series_id = ? AND week_start >= ? AND week_start < ?"
                        " ORDER BY week_start");
    bind_int(&query, series);
    bind_int(&query, block_week_of(span.start));
    bind_int(&query, span.end);
    bool is_sound = true;
    while (is_sound && query_next(&query)) {
        const guint first = samples->len;
        is_sound = column_block(&query, series, column_int(&query), samples, imports) &&
                   column_reach_fits(&query, samples, first);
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

/* A shadow has only the first of a block's columns. */
#define SHADOW_COLUMNS "series_id, week_start, runs, doubles, checksum"
enum { SHADOW_WIDTH = 5 };

typedef struct {
    SqlValue values[SHADOW_WIDTH + 6];
    uint8_t *bytes;
} BlockRow;

static BlockRow block_row_new(SeriesId series, BlockView block) {
    const Summary summary = summarise(block.samples, block.count);
    Blob runs;
    Blob doubles;
    uint8_t *bytes = block_encode(block, &runs, &doubles);
    return (BlockRow){{sql_int(series), sql_int(block.week_start), sql_blob(runs),
                       sql_blob(doubles),
                       sql_int(block_checksum(series, block.week_start, runs, doubles)),
                       sql_int((int64_t)block.count), sql_int(block.samples[0].time),
                       sql_int(block.samples[block.count - 1].time), sql_real(summary.minimum),
                       sql_real(summary.maximum), sql_real(summary.total)},
                      bytes};
}

static void block_row_clear(BlockRow *row) {
    g_free(row->bytes);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BlockRow, block_row_clear)

bool block_add(Db *db, SeriesId series, BlockView block, GError **error) {
    g_auto(BlockRow) row = block_row_new(series, block);
    return db_insert_later(db,
                           "INSERT OR FAIL INTO traffic_blocks (" SHADOW_COLUMNS
                           ", samples, first_time, last_time, minimum, maximum, total)",
                           row.values, G_N_ELEMENTS(row.values), error);
}

bool block_replace(Db *db, SeriesId series, const Block *block, GError **error) {
    if (block->samples->len == 0) {
        return delete_block(db, series, block->week_start, error);
    }
    g_auto(BlockRow) row = block_row_new(series, block_view(block));
    Query query = query_begin(
        db, "UPDATE OR FAIL traffic_blocks SET runs = ?3, doubles = ?4, checksum = ?5,"
            " samples = ?6, first_time = ?7, last_time = ?8, minimum = ?9, maximum = ?10,"
            " total = ?11 WHERE series_id = ?1 AND week_start = ?2");
    bind_values(&query, row.values, G_N_ELEMENTS(row.values));
    return query_run(&query, error);
}

bool shadow_add(Db *db, SeriesId series, const Block *shadow, GError **error) {
    if (shadow->samples->len == 0) {
        return true;
    }
    g_auto(BlockRow) row = block_row_new(series, block_view(shadow));
    Query query =
        query_begin(db, "INSERT INTO traffic_shadows (" SHADOW_COLUMNS ") VALUES (?, ?, ?, ?, ?)");
    bind_values(&query, row.values, SHADOW_WIDTH);
    return query_run(&query, error);
}

bool shadows_take(Db *db, SeriesId series, Instant week_start, GArray *shadows, GError **error) {
    const char *const statements[] = {
        "SELECT runs, doubles, checksum FROM traffic_shadows"
        " WHERE series_id = ? AND week_start = ? ORDER BY rowid",
        "DELETE FROM traffic_shadows WHERE series_id = ? AND week_start = ?"};
    bool ok = true;
    for (size_t i = 0; ok && i < G_N_ELEMENTS(statements); i++) {
        Query query = query_begin(db, statements[i]);
        bind_int(&query, series);
        bind_int(&query, week_start);
        bool is_sound = true;
        while (is_sound && query_next(&query)) {
            const Block shadow = block_new(week_start);
            g_array_append_val(shadows, shadow);
            is_sound = column_block(&query, series, week_start, shadow.samples, shadow.imports);
        }
        ok = query_finish(&query, error) && (is_sound || fail_as_damaged(db, series, error));
    }
    return ok;
}

/* Reads the columns samples, minimum, maximum and total. */
static bool column_summary_fits(Query *query, const GArray *samples) {
    const Summary summary = summarise((const Sample *)samples->data, samples->len);
    return column_int(query) == samples->len && column_real(query) == summary.minimum &&
           column_real(query) == summary.maximum &&
           is_same_total(column_real(query), summary.total);
}

bool blocks_find_damaged(Db *db, bool are_shadows, GArray *rows, GError **error) {
    Query query = query_begin(
        db,
        are_shadows
            ? "SELECT rowid, series_id, week_start, runs, doubles, checksum FROM traffic_shadows"
            : "SELECT rowid, series_id, week_start, runs, doubles, checksum, first_time,"
              " last_time, samples, minimum, maximum, total FROM traffic_blocks");
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    while (query_next(&query)) {
        const int64_t row = column_int(&query);
        const SeriesId series = column_int(&query);
        g_array_set_size(samples, 0);
        const bool is_sound = column_block(&query, series, column_int(&query), samples, NULL) &&
                              (are_shadows || (column_reach_fits(&query, samples, 0) &&
                                               column_summary_fits(&query, samples)));
        g_array_append_vals(rows, &row, is_sound ? 0 : 1);
    }
    return query_finish(&query, error);
}

static Blob blob_of(sqlite3_value *value) {
    const uint8_t *bytes = sqlite3_value_blob(value);
    return (Blob){bytes, (size_t)sqlite3_value_bytes(value)};
}

static void checksum_in_sql(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count;
    const Blob runs = blob_of(values[2]);
    const Blob doubles = blob_of(values[3]);
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    if (block_decode(0, runs, doubles, samples, NULL) &&
        (sqlite3_value_type(values[4]) == SQLITE_NULL ||
         is_same_total(sqlite3_value_double(values[4]),
                       summarise((const Sample *)samples->data, samples->len).total))) {
        sqlite3_result_int64(context,
                             block_checksum(sqlite3_value_int64(values[0]),
                                            sqlite3_value_int64(values[1]), runs, doubles));
    }
}

bool blocks_define_checksum(Db *db, GError **error) {
    return sqlite3_create_function(db->handle, "block_checksum", 5, SQLITE_UTF8, NULL,
                                   checksum_in_sql, NULL, NULL) == SQLITE_OK ||
           db_fail(db, error);
}
