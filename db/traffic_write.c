#include "db/block_store.h"
#include "db/recency_sql.h"
#include "db/traffic.h"

typedef struct {
    Block merged;
    Block hidden;    /* what other imports gave, and this one replaces */
    GArray *repeats; /* of Span: from the first to the last of each stretch that it repeats */
    bool is_repeating;
    bool has_changed;
    int64_t clashes;
} Merge;

static void note_stored(Merge *result, Instant time, bool is_repeated) {
    if (is_repeated && !result->is_repeating) {
        g_array_append_vals(result->repeats, &(Span){time, time}, 1);
    } else if (is_repeated) {
        g_array_index(result->repeats, Span, result->repeats->len - 1).end = time;
    }
    result->is_repeating = is_repeated;
}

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
            note_stored(result, old[i].time, meets && old_imports[i] != batch.import);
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
        result->is_repeating &= !meets;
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
    g_array_unref(result->repeats);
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

// clang-format off
/* An export of the whole history would otherwise add a row to each block every night. */
static const char DROP_COVERED_REPEATS[] =
    "DELETE FROM traffic_repeats AS old WHERE week_start = ?1 AND series_id = ?2"
    "   AND import_id <> ?3"
    " AND EXISTS (SELECT 1 FROM traffic_repeats AS new WHERE week_start = ?1 AND series_id = ?2"
    "  AND import_id > old.import_id AND first_time <= old.first_time"
    "   AND last_time >= old.last_time"
    "  AND " RECENCY_OF("new.import_id") " > " RECENCY_OF("old.import_id") ")";
// clang-format on

static bool store_repeats(Db *db, SampleBatch batch, Instant week_start, const GArray *repeats,
                          GError **error) {
    bool ok = true;
    for (guint i = 0; ok && repeats->len > 0 && i <= repeats->len; i++) {
        Query query = query_begin(
            db, i == 0 ? DROP_COVERED_REPEATS
                       : "INSERT OR IGNORE INTO traffic_repeats VALUES (?, ?, ?, ?, ?)");
        bind_int(&query, week_start);
        bind_int(&query, batch.series);
        bind_int(&query, batch.import);
        if (i > 0) {
            bind_int(&query, g_array_index(repeats, Span, i - 1).start);
            bind_int(&query, g_array_index(repeats, Span, i - 1).end);
        }
        ok = query_run(&query, error);
    }
    return ok;
}

bool db_traffic_weeks(Db *db, SeriesId series, Span *weeks, GError **error) {
    Query query =
        query_begin(db, "SELECT (SELECT min(week_start) FROM traffic_blocks WHERE series_id = ?1),"
                        " (SELECT max(week_start) + ?2 FROM traffic_blocks WHERE series_id = ?1)");
    bind_int(&query, series);
    bind_int(&query, WEEK);
    *weeks = SPAN_NONE;
    if (query_next(&query)) {
        weeks->start = column_time(&query, weeks->start);
        weeks->end = column_time(&query, weeks->end);
    }
    return query_finish(&query, error);
}

static bool merge_week(Db *db, SampleBatch week, Instant week_start, Clashes *clashes,
                       GError **error) {
    g_auto(Block) stored = block_new(week_start);
    g_auto(Merge) result = {block_new(week_start), block_new(week_start),
                            .repeats = g_array_new(FALSE, FALSE, sizeof(Span))};
    if (!block_read(db, week.series, &stored, error)) {
        return false;
    }
    merge(&stored, week, &result);
    clashes->own += result.clashes;
    clashes->foreign += result.hidden.imports->len;
    if (result.hidden.imports->len > 0) {
        clashes->last_victim = g_array_index(result.hidden.imports, uint32_t, 0);
    }
    const bool ok =
        (stored.samples->len == 0
             ? block_add(db, week.series, block_view(&result.merged), error)
             : !result.has_changed || block_replace(db, week.series, &result.merged, error)) &&
        store_repeats(db, week, week_start, result.repeats, error) &&
        shadow_add(db, week.series, &result.hidden, error);
    if (clashes->first_shadow == 0 && clashes->foreign > 0) {
        clashes->first_shadow = sqlite3_last_insert_rowid(db->handle);
    }
    return ok;
}

bool db_traffic_store(Db *db, SampleBatch batch, Span *weeks, Clashes *clashes, GError **error) {
    bool ok = true;
    while (ok && batch.count > 0) {
        const Span span = db_traffic_week_of(batch.samples[0].time);
        SampleBatch week = batch;
        week.count = batch.samples[batch.count - 1].time < span.end ? batch.count : 1;
        while (week.count < batch.count && batch.samples[week.count].time < span.end) {
            week.count++;
        }
        const BlockView view = {span.start, week.samples, week.count, NULL, (uint32_t)week.import};
        ok = span_holds(*weeks, span.start) ? merge_week(db, week, span.start, clashes, error)
                                            : block_add(db, week.series, view, error);
        *weeks = span_hull(*weeks, span);
        batch.samples += week.count;
        batch.count -= week.count;
    }
    return ok;
}
