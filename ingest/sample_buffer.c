#include "ingest/sample_buffer.h"

#include "db/traffic.h"

struct SampleQueue {
    SeriesId series;
    Sample *samples;
    size_t count;
    size_t capacity;
    Trend *trend;
};

struct SampleBuffer {
    Db *db;
    ImportId import;
    size_t budget;
    size_t held;
    int64_t clashes;
    GPtrArray *queues;
    GHashTable *queues_by_series;
};

static void queue_free(gpointer queue) {
    g_free(((SampleQueue *)queue)->samples);
    g_free(queue);
}

SampleBuffer *sample_buffer_new(Db *db, ImportId import, size_t budget) {
    SampleBuffer *buffer = g_new(SampleBuffer, 1);
    *buffer =
        (SampleBuffer){db, import, budget, .queues = g_ptr_array_new_with_free_func(queue_free),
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

SampleQueue *sample_buffer_queue(SampleBuffer *buffer, SeriesId series, Trend *trend) {
    SampleQueue *queue = g_hash_table_lookup(buffer->queues_by_series, &series);
    if (queue == NULL) {
        queue = g_new0(SampleQueue, 1);
        queue->series = series;
        queue->trend = trend;
        g_ptr_array_add(buffer->queues, queue);
        g_hash_table_insert(buffer->queues_by_series, &queue->series, queue);
    }
    return queue;
}

bool sample_buffer_add(SampleBuffer *buffer, SampleQueue *queue, Sample sample, GError **error) {
    if (queue->count == queue->capacity) {
        queue->capacity += queue->capacity / 2 + 4;
        queue->samples = g_renew(Sample, queue->samples, queue->capacity);
    }
    queue->samples[queue->count++] = sample;
    return ++buffer->held < buffer->budget || sample_buffer_flush(buffer, error);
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

bool sample_buffer_flush(SampleBuffer *buffer, GError **error) {
    for (guint i = 0; i < buffer->queues->len; i++) {
        SampleQueue *queue = g_ptr_array_index(buffer->queues, i);
        put_in_order(queue, &buffer->clashes);
        if (queue->trend != NULL) {
            trend_see(queue->trend, queue->samples, queue->count);
        }
        const SampleBatch batch = {queue->series, buffer->import, queue->samples, queue->count};
        if (!db_traffic_store(buffer->db, batch, &buffer->clashes, error)) {
            return false;
        }
        g_free(queue->samples);
        *queue = (SampleQueue){.series = queue->series, .trend = queue->trend};
    }
    buffer->held = 0;
    return true;
}

int64_t sample_buffer_clashes(const SampleBuffer *buffer) {
    return buffer->clashes;
}
