/* Traffic hour by hour on the local clock, on which a daily pattern survives clock changes. */
#pragma once

#include "core/instant.h"

/* Each hour's value is sum / weight, and is missing where the weight is 0. */
typedef struct {
    int64_t first_hour; /* a WallTime in hours */
    size_t count;
    double *sums;
    double *weights;
    Seconds step; /* the longest sampling step behind it */
} Hourly;

Hourly hourly_new(int64_t first_hour, size_t count);
void hourly_clear(Hourly *hourly);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Hourly, hourly_clear)

/* Adds a part, such as a cell or a site, whose mean is `size`. The whole is the traffic of the
 * parts that have a value over their usual traffic, so a missing part makes no dip. */
void hourly_add_part(Hourly *whole, const Hourly *part, double size);

/* Turns a whole into one that can be a part itself, with the mean `size`. */
void hourly_scale(Hourly *whole, double size);
