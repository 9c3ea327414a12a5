/* IANA time zones, as an immutable table of clock changes. */
#pragma once

#include "core/instant.h"

typedef struct Zone Zone;

/* A stretch of time, [from, until), in which the clock is `offset` ahead of UTC. */
typedef struct {
    Instant from;
    Instant until;
    Seconds offset;
} ZonePeriod;

/* The instants that a clock reading can mean. They differ in the hour that autumn repeats. */
typedef struct {
    Instant earlier;
    Instant later;
} Readings;

typedef struct {
    char text[48];
} TimeText;

typedef enum {
    TIME_ISO,    /* 2025-03-30T03:30:00+02:00 */
    TIME_SECOND, /* 2025-03-30 03:30:00 */
    TIME_MINUTE, /* 2025-03-30 03:30 */
    TIME_BRIEF,  /* as TIME_MINUTE, but the date alone at midnight */
} TimeStyle;

MUST_CHECK Zone *zone_new(const char *name, GError **error);
void zone_free(Zone *zone);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Zone, zone_free)

const char *zone_name(const Zone *zone);
ZonePeriod zone_period_at(const Zone *zone, Instant time);
WallTime zone_wall(const Zone *zone, Instant time);

/* A reading that spring skips is taken as if the clock had not been put forward yet. */
Readings zone_resolve(const Zone *zone, WallTime wall);

/* The first instant of the local day that holds `time`, and of the day after it. */
Instant zone_day_start(const Zone *zone, Instant time);
Instant zone_day_end(const Zone *zone, Instant time);

TimeText zone_format(const Zone *zone, Instant time, TimeStyle style);
