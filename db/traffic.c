#include "db/traffic.h"

#include "db/aliases.h"
#include "db/block.h"

#include <math.h>

static bool read_blocks(Db *db, SeriesId series, Span span, GArray *samples, GArray *imports,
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
    return query_finish(&query, error) &&
           (is_sound || error_set(error, ERROR_DATABASE,
                                  "%s: a traffic block of series %" G_GINT64_FORMAT
                                  " is damaged; load the exports into a new database",
                                  db->path, series));
}

typedef struct {
    Sample sample;
    uint32_t import;
} Sourced;

static int by_time_and_import(gconstpointer left, gconstpointer right) {
    const Sourced *a = left;
    const Sourced *b = right;
    const int64_t lead = a->sample.time != b->sample.time ? a->sample.time - b->sample.time
                                                          : (int64_t)a->import - b->import;
    return (lead > 0) - (lead < 0);
}

static void interleave(GArray *samples, const GArray *imports) {
    g_autoptr(GArray) all = g_array_sized_new(FALSE, FALSE, sizeof(Sourced), samples->len);
    for (guint i = 0; i < samples->len; i++) {
        const Sourced one = {g_array_index(samples, Sample, i),
                             g_array_index(imports, uint32_t, i)};
        g_array_append_val(all, one);
    }
    g_array_sort(all, by_time_and_import);
    g_array_set_size(samples, 0);
    const Sourced *sorted = (const Sourced *)all->data;
    for (guint i = 0; i < all->len; i++) {
        if (i + 1 == all->len || sorted[i + 1].sample.time != sorted[i].sample.time) {
            g_array_append_val(samples, sorted[i].sample);
        }
    }
}

bool db_traffic_read(Db *db, SeriesId series, Span span, GArray *samples, GError **error) {
    g_autoptr(GArray) twins = g_array_new(FALSE, FALSE, sizeof(SeriesId));
    g_array_set_size(samples, 0);
    if (!db_alias_twin_series(db, series, twins, error)) {
        return false;
    }
    if (twins->len <= 1) {
        return read_blocks(db, series, span, samples, NULL, error);
    }
    g_autoptr(GArray) imports = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (guint i = 0; i < twins->len; i++) {
        if (!read_blocks(db, g_array_index(twins, SeriesId, i), span, samples, imports, error)) {
            return false;
        }
    }
    interleave(samples, imports);
    return true;
}

static bool read_block(Db *db, SeriesId series, Block *block, GError **error) {
    return read_blocks(db, series, (Span){block->week_start, block->week_start + WEEK},
                       block->samples, block->imports, error);
}

static bool delete_block(Db *db, SeriesId series, Instant week_start, GError **error) {
    Query query =
        query_begin(db, "DELETE FROM traffic_blocks WHERE series_id = ? AND week_start = ?");
    bind_int(&query, series);
    bind_int(&query, week_start);
    return query_run(&query, error);
}

static bool write_block(Db *db, SeriesId series, const Block *block, GError **error) {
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

static void merge(const Block *stored, SampleBatch batch, Block *merged, int64_t *clashes) {
    const guint room = stored->samples->len + (guint)batch.count;
    Sample *samples = (Sample *)g_array_set_size(merged->samples, room)->data;
    uint32_t *imports = (uint32_t *)g_array_set_size(merged->imports, room)->data;
    const Sample *old = (const Sample *)stored->samples->data;
    const uint32_t *old_imports = (const uint32_t *)stored->imports->data;
    const guint old_count = stored->samples->len;
    guint count = 0;
    for (size_t i = 0, k = 0; i < old_count || k < batch.count; count++) {
        if (k == batch.count || (i < old_count && old[i].time < batch.samples[k].time)) {
            samples[count] = old[i];
            imports[count] = old_imports[i++];
            continue;
        }
        if (i < old_count && old[i].time == batch.samples[k].time) {
            *clashes += old_imports[i] == batch.import && old[i].value != batch.samples[k].value;
            i++;
        }
        samples[count] = batch.samples[k++];
        imports[count] = (uint32_t)batch.import;
    }
    g_array_set_size(merged->samples, count);
    g_array_set_size(merged->imports, count);
}

bool db_traffic_store(Db *db, SampleBatch batch, int64_t *clashes, GError **error) {
    while (batch.count > 0) {
        g_auto(Block) stored = block_new(block_week_of(batch.samples[0].time));
        g_auto(Block) merged = block_new(stored.week_start);
        SampleBatch week = batch;
        for (week.count = 1; week.count < batch.count &&
                             batch.samples[week.count].time < stored.week_start + WEEK;) {
            week.count++;
        }
        if (!read_block(db, batch.series, &stored, error)) {
            return false;
        }
        merge(&stored, week, &merged, clashes);
        if (!write_block(db, batch.series, &merged, error)) {
            return false;
        }
        batch.samples += week.count;
        batch.count -= week.count;
    }
    return true;
}

typedef struct {
    SeriesId series;
    Instant week_start;
} BlockKey;

static bool remove_from_block(Db *db, BlockKey key, ImportId import, GError **error) {
    g_auto(Block) block = block_new(key.week_start);
    if (!read_block(db, key.series, &block, error)) {
        return false;
    }
    const guint count = block.samples->len;
    guint kept = 0;
    for (guint i = 0; i < count; i++) {
        if (g_array_index(block.imports, uint32_t, i) != import) {
            g_array_index(block.samples, Sample, kept) = g_array_index(block.samples, Sample, i);
            g_array_index(block.imports, uint32_t, kept++) =
                g_array_index(block.imports, uint32_t, i);
        }
    }
    g_array_set_size(block.samples, kept);
    return kept == count || write_block(db, key.series, &block, error);
}

bool db_traffic_remove_import(Db *db, ImportId import, GError **error) {
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(BlockKey));
    Query query = query_begin(
        db, "SELECT series_id, week_start FROM imports, traffic_blocks WHERE imports.id = ?"
            " AND week_start > imports.first_time - 604800 AND week_start <= imports.last_time");
    bind_int(&query, import);
    while (query_next(&query)) {
        BlockKey key = {.series = column_int(&query)};
        key.week_start = column_int(&query);
        g_array_append_val(keys, key);
    }
    bool ok = query_finish(&query, error);
    for (guint i = 0; ok && i < keys->len; i++) {
        ok = remove_from_block(db, g_array_index(keys, BlockKey, i), import, error);
    }
    return ok;
}
