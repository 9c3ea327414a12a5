/* What a status, a cause or any other label says of its row. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    /* The whole cell. */
    SAYS_DOWN = 1 << 0,
    SAYS_UP = 1 << 1,
    SAYS_PAUSED = 1 << 2,
    SAYS_VOID = 1 << 3, /* cancelled, rejected, duplicate */
    SAYS_PLANNED = 1 << 4,
    SAYS_UNPLANNED = 1 << 5,
    SAYS_UNKNOWN = 1 << 6,
    SAYS_GRADE = 1 << 7, /* major, low, yes */

    /* By its words, because every system makes its own statuses of the same few. */
    SAYS_OPEN = 1 << 8,
    SAYS_CLOSED = 1 << 9,

    /* Some word of it. */
    TELLS_OF_OUTAGE = 1 << 10,
    TELLS_OF_SYMPTOM = 1 << 11, /* something short of an outage */
    TELLS_OF_CAUSE = 1 << 12,
    TELLS_OF_WORK = 1 << 13, /* that may have been planned, as "line maintenance" */
} Saying;

/* A set of Saying. */
typedef uint32_t Sayings;

Sayings cell_sayings(const char *text);

/* Whether a site or a cell of this name is more likely the sum of the others. */
bool name_is_total(const char *name);

/* SAYS_DOWN or SAYS_UP for a yes or no under a header such as "connected"; else 0. */
Sayings flag_sayings(const char *header, bool is_yes);
