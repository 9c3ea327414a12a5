/* Gathers samples by series, in whatever order they come, and stores them when a budget is full.
 * Memory therefore does not grow with the file. */
#pragma once

#include "core/records.h"
#include "db/database.h"
#include "ingest/trend.h"

typedef struct SampleBuffer SampleBuffer;
typedef struct SampleQueue SampleQueue;

/* `budget` is the number of samples held at most. */
SampleBuffer *sample_buffer_new(Db *db, ImportId import, size_t budget);
void sample_buffer_free(SampleBuffer *buffer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SampleBuffer, sample_buffer_free)

/* The series' queue, which the buffer owns. Its samples will be shown to `trend`, unless that is
 * NULL. */
SampleQueue *sample_buffer_queue(SampleBuffer *buffer, SeriesId series, Trend *trend);

MUST_CHECK bool sample_buffer_add(SampleBuffer *buffer, SampleQueue *queue, Sample sample,
                                  GError **error);
MUST_CHECK bool sample_buffer_flush(SampleBuffer *buffer, GError **error);

/* How many samples so far replaced one of this import that had another value. */
int64_t sample_buffer_clashes(const SampleBuffer *buffer);
