/* Chooses when an outage starts and ends, by scoring each whole reading: a start with an end, or
 * with a length. */
#pragma once

#include "ingest/layout/guess/moments.h"

typedef enum {
    ENDING_NONE,    /* no reading is believable */
    ENDING_UNNAMED, /* by cells alone, or by a length or a closing time */
    ENDING_NAMED,   /* by a time whose header says so */
} Ending;

/* Gives the roles start, end, duration and closed, or asks for them. Fills `spans` with each row's
 * span under the best reading. */
void spans_choose(const Evidence *evidence, const Moments *moments, Columns *columns, Span *spans);

/* How the best reading would end its rows. */
Ending spans_try(const Evidence *evidence, const Moments *moments, const Columns *columns);
