/* Stores how long a file's samples last, where its rows tell. */
#pragma once

#include "db/sample_lengths.h"
#include "ingest/rows/fields.h"
#include "ingest/rows/intake.h"

typedef struct {
    const FilePlan *plan;
    Intake *intake;
    Seconds usual;    /* as the rows state it; 0 if they don't */
    GHashTable *runs; /* each cell's last OddRun, which is not yet stored */
    /* Dates with no time of day are days, unless they turn out to be weeks or months. */
    bool has_only_dates;
    bool has_next_days;
    int long_steps; /* in a row */
} Lengths;

Lengths lengths_new(const FilePlan *plan, const Row *first, Intake *intake);
void lengths_clear(Lengths *lengths);

/* Of the current row; the usual length if it states no other. */
Seconds lengths_of_row(const Lengths *lengths, Fields *fields, Instant stamp);

/* Notes the time from one stamp to the next that differs. */
void lengths_see_step(Lengths *lengths, Seconds step);

/* For a row that does not have the usual length. `series` is any of its cell's. */
MUST_CHECK bool lengths_add_odd(Lengths *lengths, SeriesId series, Span row, GError **error);

/* `interval` is as in interval.h. */
MUST_CHECK bool lengths_store(Lengths *lengths, Seconds interval, GError **error);
