/* What the words of a header hint at. They are evidence, which the cells may overrule. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    /* Which moment of an outage. */
    CUE_START = 1 << 0,
    CUE_OPENED = 1 << 1, /* of the ticket, which may come after the outage's start */
    CUE_END = 1 << 2,
    CUE_CLOSED = 1 << 3,
    CUE_UPDATED = 1 << 4,
    CUE_FORESEEN = 1 << 5, /* a deadline or an estimate */
    CUE_ASIDE = 1 << 6,    /* another event, such as the dispatch or the export */
    CUE_OUTAGE = 1 << 7,

    CUE_DATE = 1 << 8,
    CUE_CLOCK = 1 << 9,
    CUE_YEAR = 1 << 10,
    CUE_MONTH = 1 << 11,
    CUE_DAY = 1 << 12,
    CUE_MINUTE = 1 << 13,
    CUE_LENGTH = 1 << 14,
    CUE_UNIT = 1 << 15, /* of time */

    CUE_SITE = 1 << 16,
    CUE_PLACE = 1 << 17, /* may be the site, or a group of sites */
    CUE_CELL = 1 << 18,
    CUE_NAME = 1 << 19,
    CUE_ID = 1 << 20,
    CUE_TICKET = 1 << 21,
    CUE_ALARM = 1 << 22,
    CUE_STATUS = 1 << 23,
    CUE_TYPE = 1 << 24,
    CUE_CAUSE = 1 << 25,
    CUE_SEVERITY = 1 << 26,
    CUE_PERSON = 1 << 27,
    CUE_DETAIL = 1 << 28, /* prose, a count, or a property of the site */
    CUE_FILLER = 1 << 29,
    CUE_STRANGE = 1 << 30, /* some word is not known */
} Cue;

/* A set of Cue. */
typedef uint32_t Cues;

#define CUES_OF_MOMENT                                                                             \
    (CUE_START | CUE_OPENED | CUE_END | CUE_CLOSED | CUE_UPDATED | CUE_FORESEEN | CUE_ASIDE)

Cues header_cues(const char *header);

/* Whether the column is the line that says what happened, as "Summary" is. */
bool header_is_title(const char *header);
