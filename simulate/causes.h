/* Why a site of the synthetic operator has a ticket, or loses service. */
#pragma once

typedef enum {
    CAUSE_POWER,
    CAUSE_HARDWARE,
    CAUSE_ANTENNA, /* takes one sector */
    CAUSE_SOFTWARE,
    CAUSE_WEATHER,
    CAUSE_INTERFERENCE, /* takes a share of every sector */
    CAUSE_TRANSMISSION, /* the site's own link is down */
    CAUSE_UNREACHABLE,  /* something further upstream is */
    CAUSE_DOOR,
    CAUSE_TEMPERATURE,
    CAUSE_UPGRADE, /* planned work */
    CAUSE_SILENT,  /* raises no alarm, so it never has a ticket */
    CAUSE_COUNT,
} Cause;

typedef struct {
    const char *name;
    const char *type;
    double depth;  /* the share of its site's service that it takes, on average */
    double share;  /* of a site's own failures */
    double length; /* of their repairs, relative to the others' */
    double sigma;  /* of the logarithm of its lengths */
} CauseSpec;

extern const CauseSpec CAUSES[CAUSE_COUNT];
