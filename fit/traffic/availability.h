/* A cell's own counters of availability and downtime, as the share of each sample, from 0 to 1, in
 * which it was in service. It is 0 too while the cell sleeps. */
#pragma once

#include "fit/traffic/timeline.h"

typedef struct {
    Timeline up;   /* the least of the availabilities */
    Timeline down; /* the sum of the downtimes */
} AvailabilityParts;

AvailabilityParts availability_parts_new(void);
void availability_parts_clear(AvailabilityParts *parts);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(AvailabilityParts, availability_parts_clear)

/* `unit` is the counter's: % or a unit of time. */
void availability_add(AvailabilityParts *parts, const Timeline *counter, const char *unit);

/* Where both kinds of counter have a sample, the lower share holds. */
Timeline availability_shares(const AvailabilityParts *parts);
