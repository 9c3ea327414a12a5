/* Gathers samples by series, in whatever order they come, and stores them when a budget is full.
 * Memory therefore does not grow with the file. */
#pragma once

#include "core/records.h"
#include "db/traffic.h"
#include "ingest/traffic/running_total.h"

typedef struct SampleBuffer SampleBuffer;
typedef struct SampleQueue SampleQueue;

/* `budget` is the number of samples held at most. */
SampleBuffer *sample_buffer_new(Db *db, ImportId import, size_t budget);
void sample_buffer_free(SampleBuffer *buffer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SampleBuffer, sample_buffer_free)

/* The series' queue, which the buffer owns. Its samples will be shown to `climbs`, unless that is
 * NULL. */
SampleQueue *sample_buffer_queue(SampleBuffer *buffer, SeriesId series, Climbs *climbs);

SeriesId sample_queue_series(const SampleQueue *queue);

/* Starts fetching these queues into the cache, for a sample that will come soon. */
void sample_buffer_expect(SampleQueue *const *queues, size_t count);

/* A value for each queue, all at one time. NaN is a missing sample. */
MUST_CHECK bool sample_buffer_add(SampleBuffer *buffer, SampleQueue *const *queues, Instant time,
                                  const double *values, size_t count, GError **error);
MUST_CHECK bool sample_buffer_flush(SampleBuffer *buffer, GError **error);

Clashes sample_buffer_clashes(const SampleBuffer *buffer);
