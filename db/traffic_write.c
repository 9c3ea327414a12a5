#include "db/block_store.h"
#include "db/traffic.h"

typedef struct {
    Block merged;
    Block hidden; /* what other imports gave, and this one replaces */
    bool has_changed;
    int64_t clashes;
} Merge;

/* A sample that says nothing new stays with its first import. So overlapping exports rewrite only
 * the blocks that differ, and undoing the later one takes nothing away. */
static void merge(const Block *stored, SampleBatch batch, Merge *result) {
    const Sample *old = (const Sample *)stored->samples->data;
    const uint32_t *old_imports = (const uint32_t *)stored->imports->data;
    const guint old_count = stored->samples->len;
    const guint room = old_count + (guint)batch.count;
    Sample *samples = (Sample *)g_array_set_size(result->merged.samples, room)->data;
    uint32_t *imports = (uint32_t *)g_array_set_size(result->merged.imports, room)->data;
    guint count = 0;
    for (size_t i = 0, k = 0; i < old_count || k < batch.count; count++) {
        const bool meets = i < old_count && k < batch.count && old[i].time == batch.samples[k].time;
        if (meets ? old[i].value == batch.samples[k].value
                  : k == batch.count || (i < old_count && old[i].time < batch.samples[k].time)) {
            samples[count] = old[i];
            imports[count] = old_imports[i++];
            k += meets;
            continue;
        }
        if (meets && old_imports[i] == batch.import) {
            result->clashes++;
        } else if (meets) {
            block_append(&result->hidden, old[i], old_imports[i]);
        }
        i += meets;
        samples[count] = batch.samples[k++];
        imports[count] = (uint32_t)batch.import;
        result->has_changed = true;
    }
    g_array_set_size(result->merged.samples, count);
    g_array_set_size(result->merged.imports, count);
}

static void merge_clear(Merge *result) {
    block_clear(&result->merged);
    block_clear(&result->hidden);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Merge, merge_clear)

Span db_traffic_week_of(Instant time) {
    return (Span){block_week_of(time), block_week_of(time) + WEEK};
}

bool db_traffic_other_path(Db *db, ImportId import, ImportId other, char **path, GError **error) {
    Query query = query_begin(db, "SELECT path FROM imports WHERE id = ?2 AND path <> (SELECT path "
                                  "FROM imports WHERE id = ?1)");
    bind_int(&query, import);
    bind_int(&query, other);
    *path = query_next(&query) ? g_strdup(column_text(&query)) : NULL;
    return query_finish(&query, error);
}

bool db_traffic_store(Db *db, SampleBatch batch, Clashes *clashes, GError **error) {
    while (batch.count > 0) {
        const Instant week_start = block_week_of(batch.samples[0].time);
        g_auto(Block) stored = block_new(week_start);
        g_auto(Merge) result = {block_new(week_start), block_new(week_start), false, 0};
        SampleBatch week = batch;
        for (week.count = 1;
             week.count < batch.count && batch.samples[week.count].time < week_start + WEEK;) {
            week.count++;
        }
        if (!block_read(db, batch.series, &stored, error)) {
            return false;
        }
        merge(&stored, week, &result);
        clashes->own += result.clashes;
        clashes->foreign += result.hidden.imports->len;
        if (result.hidden.imports->len > 0) {
            clashes->last_victim = g_array_index(result.hidden.imports, uint32_t, 0);
        }
        if ((result.has_changed &&
             !block_write(db, batch.series, &result.merged, stored.samples->len == 0, error)) ||
            !shadow_add(db, batch.series, &result.hidden, error)) {
            return false;
        }
        batch.samples += week.count;
        batch.count -= week.count;
    }
    return true;
}

static Block without_import(const Block *block, ImportId import) {
    Block rest = block_new(block->week_start);
    for (guint i = 0; i < block->samples->len; i++) {
        if (g_array_index(block->imports, uint32_t, i) != import) {
            block_append(&rest, g_array_index(block->samples, Sample, i),
                         g_array_index(block->imports, uint32_t, i));
        }
    }
    return rest;
}

/* Moves the shadow's samples into the block where it has none at their time. */
static void uncover(Block *block, Block *shadow) {
    g_auto(Block) visible = *block;
    g_auto(Block) hidden = *shadow;
    *block = block_new(visible.week_start);
    *shadow = block_new(visible.week_start);
    const Sample *above = (const Sample *)visible.samples->data;
    const Sample *below = (const Sample *)hidden.samples->data;
    for (guint i = 0, k = 0; i < visible.samples->len || k < hidden.samples->len;) {
        if (k == hidden.samples->len ||
            (i < visible.samples->len && above[i].time < below[k].time)) {
            block_append(block, above[i], g_array_index(visible.imports, uint32_t, i));
            i++;
        } else {
            const bool is_covered = i < visible.samples->len && above[i].time == below[k].time;
            block_append(is_covered ? shadow : block, below[k],
                         g_array_index(hidden.imports, uint32_t, k));
            k++;
        }
    }
}

typedef struct {
    SeriesId series;
    Instant week_start;
} BlockKey;

static bool remove_from_block(Db *db, BlockKey key, ImportId import, GError **error) {
    g_auto(Block) stored = block_new(key.week_start);
    g_autoptr(GArray) shadows = block_array_new();
    if (!block_read(db, key.series, &stored, error) ||
        !shadows_take(db, key.series, key.week_start, shadows, error)) {
        return false;
    }
    g_auto(Block) block = without_import(&stored, import);
    const bool has_changed = block.samples->len < stored.samples->len;
    /* The latest shadow has the first claim on a time that has come free. */
    for (guint i = shadows->len; i-- > 0;) {
        Block *shadow = &g_array_index(shadows, Block, i);
        g_auto(Block) whole = *shadow;
        *shadow = without_import(&whole, import);
        uncover(&block, shadow);
    }
    bool ok = !has_changed || block_write(db, key.series, &block, false, error);
    for (guint i = 0; ok && i < shadows->len; i++) {
        ok = shadow_add(db, key.series, &g_array_index(shadows, Block, i), error);
    }
    return ok;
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
