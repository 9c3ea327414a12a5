#include "ingest/traffic/sample_buffer.h"

#include "db/traffic.h"

#include <math.h>
#include <string.h>

/* A week of 660 sites with two metrics, twice over: it stays in the cache. */
enum { FIRST_SWEEP = 450000, SPARE_ROOM = 1024 };

struct SampleQueue {
    SeriesId series;
    Sample *samples;
    size_t count;
    size_t capacity;
    Climbs *climbs;
};

struct SampleBuffer {
    Db *db;
    ImportId import;
    size_t budget;
    size_t held;
    size_t next_sweep; /* when so many are held */
    Clashes clashes;
    GPtrArray *queues;
    GHashTable *queues_by_series;
};

static void queue_free(gpointer queue) {
    g_free(((SampleQueue *)queue)->samples);
    g_free(queue);
}

SampleBuffer *sample_buffer_new(Db *db, ImportId import, size_t budget) {
    SampleBuffer *buffer = g_new(SampleBuffer, 1);
    *buffer = (SampleBuffer){db,
                             import,
                             budget,
                             .next_sweep = MIN(budget, FIRST_SWEEP),
                             .queues = g_ptr_array_new_with_free_func(queue_free),
                             .queues_by_series = g_hash_table_new(g_int64_hash, g_int64_equal)};
    return buffer;
}

void sample_buffer_free(SampleBuffer *buffer) {
    if (buffer != NULL) {
        g_hash_table_unref(buffer->queues_by_series);
        g_ptr_array_unref(buffer->queues);
        g_free(buffer);
    }
}

SampleQueue *sample_buffer_queue(SampleBuffer *buffer, SeriesId series, Climbs *climbs) {
    SampleQueue *queue = g_hash_table_lookup(buffer->queues_by_series, &series);
    if (queue == NULL) {
        queue = g_new0(SampleQueue, 1);
        queue->series = series;
        queue->climbs = climbs;
        g_ptr_array_add(buffer->queues, queue);
        g_hash_table_insert(buffer->queues_by_series, &queue->series, queue);
    }
    return queue;
}

SeriesId sample_queue_series(const SampleQueue *queue) {
    return queue->series;
}

static int compare_times(gconstpointer left, gconstpointer right, G_GNUC_UNUSED gpointer data) {
    const Sample *a = left;
    const Sample *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

/* The sort is stable, so of the samples with one time the last to come is kept. */
static void put_in_order(SampleQueue *queue, int64_t *clashes) {
    Sample *samples = queue->samples;
    size_t kept = 1;
    while (kept < queue->count && samples[kept - 1].time < samples[kept].time) {
        kept++;
    }
    if (kept >= queue->count) {
        return;
    }
    g_qsort_with_data(samples, (int)queue->count, sizeof *samples, compare_times, NULL);
    kept = 1;
    for (size_t i = 1; i < queue->count; i++) {
        if (samples[i].time == samples[kept - 1].time) {
            *clashes += samples[i].value != samples[--kept].value;
        }
        samples[kept++] = samples[i];
    }
    queue->count = kept;
}

/* Stores the first `count` samples of the queue. */
static bool store(SampleBuffer *buffer, SampleQueue *queue, size_t count, GError **error) {
    if (count == 0) {
        return true;
    }
    SampleQueue head = {.samples = queue->samples, .count = count};
    put_in_order(&head, &buffer->clashes.own);
    if (queue->climbs != NULL) {
        climbs_see(queue->climbs, head.samples, head.count);
    }
    const SampleBatch batch = {queue->series, buffer->import, head.samples, head.count};
    if (!db_traffic_store(buffer->db, batch, &buffer->clashes, error)) {
        return false;
    }
    buffer->held -= count;
    queue->count -= count;
    if (queue->count > 0 && queue->capacity <= SPARE_ROOM) {
        memmove(queue->samples, queue->samples + count, queue->count * sizeof(Sample));
        return true;
    }
    /* A new array, because shrinking this one would leave a hole too small for the next. */
    g_autofree Sample *old = queue->samples;
    queue->samples = g_memdup2(old + count, queue->count * sizeof(Sample));
    queue->capacity = queue->count;
    return true;
}

/* If the samples move steadily through the weeks, those before the last week are complete. */
static size_t count_complete(const SampleQueue *queue) {
    const Sample *samples = queue->samples;
    if (queue->count < 2) {
        return 0;
    }
    const Instant last = samples[queue->count - 1].time;
    const bool goes_forward = samples[0].time <= last;
    const Span last_week = db_traffic_week_of(last);
    size_t count = 0;
    for (; !span_holds(last_week, samples[count].time); count++) {
        const Seconds step = samples[count + 1].time - samples[count].time;
        if (goes_forward ? step < -DAY : step > DAY) {
            return 0;
        }
    }
    return count;
}

/* Writing only complete weeks writes each block once. Rows in no order have none, and wait. */
static bool sweep(SampleBuffer *buffer, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < buffer->queues->len; i++) {
        SampleQueue *queue = g_ptr_array_index(buffer->queues, i);
        ok = store(buffer, queue, count_complete(queue), error);
    }
    ok = ok &&
         (buffer->held < buffer->budget - buffer->budget / 4 || sample_buffer_flush(buffer, error));
    db_start_writeback(buffer->db);
    buffer->next_sweep =
        MIN(buffer->budget, MAX(FIRST_SWEEP, 2 * buffer->held + buffer->queues->len));
    return ok;
}

void sample_buffer_expect(SampleQueue *const *queues, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (queues[i]->count < queues[i]->capacity) {
            __builtin_prefetch(&queues[i]->samples[queues[i]->count], 1);
        }
    }
}

bool sample_buffer_add(SampleBuffer *buffer, SampleQueue *const *queues, Instant time,
                       const double *values, size_t count, GError **error) {
    for (size_t i = 0; i < count; i++) {
        SampleQueue *queue = queues[i];
        if (isnan(values[i])) {
            continue;
        }
        if (queue->count == queue->capacity) {
            queue->capacity += queue->capacity / 2 + 4;
            queue->samples = g_renew(Sample, queue->samples, queue->capacity);
        }
        Sample *sample = &queue->samples[queue->count++];
        sample->time = time;
        sample->value = values[i];
        buffer->held++;
    }
    return buffer->held < buffer->next_sweep || sweep(buffer, error);
}

bool sample_buffer_flush(SampleBuffer *buffer, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < buffer->queues->len; i++) {
        SampleQueue *queue = g_ptr_array_index(buffer->queues, i);
        ok = store(buffer, queue, queue->count, error);
    }
    return ok;
}

Clashes sample_buffer_clashes(const SampleBuffer *buffer) {
    return buffer->clashes;
}
