/* Readings of a running total to the amounts between them. */
#pragma once

#include "core/records.h"

/* Works in place, and returns the new count. Each amount starts at the earlier of its two readings.
 * A counter that falls has wrapped at 32 bits if it never passes them and the amount is then like
 * its others; else it was reset, and the amount is missing. So is one across a hole in the data. */
size_t counter_to_volumes(Sample *samples, Seconds *lengths, size_t count);
