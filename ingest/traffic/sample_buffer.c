#include "ingest/traffic/sample_buffer.h"

#include "db/traffic.h"

#include <math.h>
#include <string.h>

enum {
    /* A week of 660 sites with two metrics, and half as much again: it stays in the cache. */
    FIRST_SWEEP_BYTES = 4000000,
    SPARE_SLOTS = 2048,
};

/* A row is a time, and then a value for each series. */
typedef union {
    Instant time;
    double value;
} Slot;

typedef struct {
    SampleTarget target;
    Span weeks;         /* that it has in the database */
    SampleQueue *queue; /* of which it is the first; may be NULL */
} Track;

struct SampleQueue {
    Slot *slots;
    size_t used;
    size_t capacity;
    size_t width; /* of a row */
    Track *tracks[];
};

/* Sizes are in slots. */
struct SampleBuffer {
    Db *db;
    ImportId import;
    size_t budget;
    size_t held;
    size_t next_sweep; /* when so many are held */
    Clashes clashes;
    GPtrArray *queues;
    GHashTable *tracks; /* by series */
    GArray *samples;    /* of the series that is being stored */
};

static void queue_free(gpointer queue) {
    g_free(((SampleQueue *)queue)->slots);
    g_free(queue);
}

SampleBuffer *sample_buffer_new(Db *db, ImportId import, size_t budget) {
    SampleBuffer *buffer = g_new(SampleBuffer, 1);
    *buffer =
        (SampleBuffer){db,
                       import,
                       budget / sizeof(Slot),
                       .next_sweep = MIN(budget, FIRST_SWEEP_BYTES) / sizeof(Slot),
                       .queues = g_ptr_array_new_with_free_func(queue_free),
                       .tracks = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL),
                       .samples = g_array_new(FALSE, FALSE, sizeof(Sample))};
    return buffer;
}

void sample_buffer_free(SampleBuffer *buffer) {
    if (buffer != NULL) {
        g_hash_table_unref(buffer->tracks);
        g_ptr_array_unref(buffer->queues);
        g_array_unref(buffer->samples);
        g_free(buffer);
    }
}

static Track *find_track(SampleBuffer *buffer, SampleTarget target, GError **error) {
    Track *track = g_hash_table_lookup(buffer->tracks, &target.series);
    Track fresh = {.target = target};
    if (track == NULL && db_traffic_weeks(buffer->db, target.series, &fresh.weeks, error)) {
        track = g_memdup2(&fresh, sizeof fresh);
        g_hash_table_add(buffer->tracks, track);
    }
    return track;
}

SampleQueue *sample_buffer_queue(SampleBuffer *buffer, const SampleTarget *targets, size_t count,
                                 GError **error) {
    g_assert(count > 0);
    g_autofree SampleQueue *queue = g_malloc0(sizeof *queue + count * sizeof(Track *));
    queue->width = 1 + count;
    for (size_t i = 0; i < count; i++) {
        if ((queue->tracks[i] = find_track(buffer, targets[i], error)) == NULL) {
            return NULL;
        }
    }
    Track *first = queue->tracks[0];
    if (first->queue == NULL) {
        first->queue = g_steal_pointer(&queue);
        g_ptr_array_add(buffer->queues, first->queue);
    }
    return first->queue;
}

SeriesId sample_queue_series(const SampleQueue *queue) {
    return queue->tracks[0]->target.series;
}

static int compare_times(gconstpointer left, gconstpointer right, G_GNUC_UNUSED gpointer data) {
    const Slot *a = left;
    const Slot *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

/* The sort is stable. */
static void put_in_order(Slot *rows, size_t used, size_t width) {
    size_t at = width;
    while (at < used && rows[at - width].time <= rows[at].time) {
        at += width;
    }
    if (at < used) {
        g_qsort_with_data(rows, (int)(used / width), width * sizeof *rows, compare_times, NULL);
    }
}

/* Of the samples with one time, the last to come is kept. */
static bool store_column(SampleBuffer *buffer, const SampleQueue *queue, size_t used, size_t column,
                         GError **error) {
    const size_t width = queue->width;
    Sample *samples = (Sample *)g_array_set_size(buffer->samples, (guint)(used / width))->data;
    size_t count = 0;
    Instant last = INSTANT_DAWN;
    for (const Slot *row = queue->slots, *end = row + used; row < end; row += width) {
        const Sample sample = {row->time, row[1 + column].value};
        if (isnan(sample.value)) {
            continue;
        }
        if (sample.time == last) {
            buffer->clashes.own += sample.value != samples[--count].value;
        }
        samples[count++] = sample;
        last = sample.time;
    }
    Track *track = queue->tracks[column];
    if (track->target.climbs != NULL) {
        climbs_see(track->target.climbs, samples, count);
    }
    const SampleBatch batch = {track->target.series, buffer->import, samples, count};
    return db_traffic_store(buffer->db, batch, &track->weeks, &buffer->clashes, error);
}

/* Stores the rows in the first `used` slots of the queue. */
static bool store(SampleBuffer *buffer, SampleQueue *queue, size_t used, GError **error) {
    if (used == 0) {
        return true;
    }
    put_in_order(queue->slots, used, queue->width);
    for (size_t column = 0; column + 1 < queue->width; column++) {
        if (!store_column(buffer, queue, used, column, error)) {
            return false;
        }
    }
    buffer->held -= used;
    queue->used -= used;
    if (queue->used > 0 && queue->capacity <= SPARE_SLOTS) {
        memmove(queue->slots, queue->slots + used, queue->used * sizeof(Slot));
        return true;
    }
    /* A new array, because shrinking this one would leave a hole too small for the next. */
    g_autofree Slot *old = queue->slots;
    queue->slots = g_memdup2(old + used, queue->used * sizeof(Slot));
    queue->capacity = queue->used;
    return true;
}

/* If the rows move steadily through the weeks, those before the last week are complete. Gives the
 * slots that they take. */
static size_t find_complete(const SampleQueue *queue) {
    const Slot *slots = queue->slots;
    if (queue->used == 0) {
        return 0;
    }
    const Instant last = slots[queue->used - queue->width].time;
    const bool goes_forward = slots[0].time <= last;
    const Span last_week = db_traffic_week_of(last);
    size_t at = 0;
    for (; !span_holds(last_week, slots[at].time); at += queue->width) {
        const Seconds step = slots[at + queue->width].time - slots[at].time;
        if (goes_forward ? step < -DAY : step > DAY) {
            return 0;
        }
    }
    return at;
}

/* Writing only complete weeks writes each block once. Rows in no order have none, and wait. */
static bool sweep(SampleBuffer *buffer, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < buffer->queues->len; i++) {
        SampleQueue *queue = g_ptr_array_index(buffer->queues, i);
        ok = store(buffer, queue, find_complete(queue), error);
    }
    ok = ok &&
         (buffer->held < buffer->budget - buffer->budget / 4 || sample_buffer_flush(buffer, error));
    db_start_writeback(buffer->db);
    buffer->next_sweep =
        MIN(buffer->budget, MAX(FIRST_SWEEP_BYTES / sizeof(Slot),
                                2 * buffer->held + 2 * (size_t)buffer->queues->len));
    return ok;
}

void sample_queue_expect(const SampleQueue *queue) {
    if (queue->used < queue->capacity) {
        __builtin_prefetch(&queue->slots[queue->used + queue->width - 1], 1);
    }
}

bool sample_buffer_add(SampleBuffer *buffer, SampleQueue *queue, Instant time, const double *values,
                       GError **error) {
    const size_t width = queue->width;
    if (queue->used == queue->capacity) {
        queue->capacity += (queue->capacity / width / 2 + 4) * width;
        queue->slots = g_renew(Slot, queue->slots, queue->capacity);
    }
    Slot *row = &queue->slots[queue->used];
    queue->used += width;
    buffer->held += width;
    row->time = time;
    for (size_t i = 1; i < width; i++) {
        row[i].value = values[i - 1];
    }
    return buffer->held < buffer->next_sweep || sweep(buffer, error);
}

bool sample_buffer_flush(SampleBuffer *buffer, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < buffer->queues->len; i++) {
        SampleQueue *queue = g_ptr_array_index(buffer->queues, i);
        ok = store(buffer, queue, queue->used, error);
    }
    return ok;
}

Clashes sample_buffer_clashes(const SampleBuffer *buffer) {
    return buffer->clashes;
}
