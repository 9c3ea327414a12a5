/* How long each sample of a series lasts. Most exports don't say, and the gap to the next sample is
 * no answer where samples are missing. A sample lasts as long as the nearest steady run of gaps,
 * but never past the next sample. A series with no steady run uses its median gap. Where many gaps
 * don't fit that step but are whole multiples of a smaller one, rows are missing and that holds. */
#pragma once

#include "core/records.h"

/* A lone sample is taken to last this long. */
#define SAMPLING_DEFAULT_LENGTH HOUR

/* `samples` are in order of time. `stated` has the length that each one's row gave, or 0; it may
 * be NULL. */
void sampling_lengths(const Sample *samples, const Seconds *stated, size_t count, Seconds *lengths);
