/* Units of traffic. kB, MB and GB are powers of 1,000; KiB, MiB and GiB are powers of 1,024. */
#pragma once

#include "core/number.h"

typedef enum {
    METRIC_VOLUME,  /* an amount per sample, such as GB */
    METRIC_LEVEL,   /* a state at the time, such as users or Mbit/s */
    METRIC_COUNTER, /* a running total; its differences are a volume */
    /* The rest are no traffic, and are in no report. */
    METRIC_AVAILABILITY, /* how much of the sample a cell was in service */
    METRIC_DOWNTIME,     /* how much of it the cell was not */
    METRIC_UNUSED,
} MetricKind;

typedef enum { DIMENSION_DATA, DIMENSION_DATA_RATE, DIMENSION_SHARE, DIMENSION_USERS } Dimension;

typedef struct {
    const char *name;
    const char *spellings;
    Dimension dimension;
    double size;
} Unit;

/* In any case, and in brackets or not. NULL if the text is no unit. */
const Unit *unit_find(const char *text);

/* The unit in the header's last brackets, as in "Download (Mb/s)"; NULL if there is none. */
const Unit *unit_in_brackets(const char *header);

MetricKind unit_kind(const Unit *unit);

/* A number that a unit may follow, as in "1,112 MB". `unit` is set to NULL where none does. */
MUST_CHECK bool quantity_parse(const char *text, DecimalMark mark, double *value,
                               const Unit **unit);
