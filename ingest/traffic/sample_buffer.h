/* Gathers samples by series, in whatever order they come, and stores them when a budget is full.
 * Memory therefore does not grow with the file. */
#pragma once

#include "core/records.h"
#include "db/traffic.h"
#include "ingest/traffic/running_total.h"

typedef struct SampleBuffer SampleBuffer;
typedef struct SampleQueue SampleQueue;

/* `budget` is the number of bytes that rows take at most. */
SampleBuffer *sample_buffer_new(Db *db, ImportId import, size_t budget);
void sample_buffer_free(SampleBuffer *buffer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SampleBuffer, sample_buffer_free)

typedef struct {
    SeriesId series;
    Climbs *climbs; /* is shown the samples, unless it is NULL */
} SampleTarget;

/* The queue of rows that have a value for each of these, which the buffer owns. The first series
 * must tell what the others are. */
MUST_CHECK SampleQueue *sample_buffer_queue(SampleBuffer *buffer, const SampleTarget *targets,
                                            size_t count, GError **error);

/* The first. */
SeriesId sample_queue_series(const SampleQueue *queue);

/* Starts fetching the queue into the cache, for a row that will come soon. */
void sample_queue_expect(const SampleQueue *queue);

/* NaN is a missing sample. */
MUST_CHECK bool sample_buffer_add(SampleBuffer *buffer, SampleQueue *queue, Instant time,
                                  const double *values, GError **error);
MUST_CHECK bool sample_buffer_flush(SampleBuffer *buffer, GError **error);

Clashes sample_buffer_clashes(const SampleBuffer *buffer);
