/* What a ticket's labels say of it: that it is planned work, or no outage, or perhaps none. */
#pragma once

#include "ingest/layout/plan.h"
#include "ingest/words/cell_words.h"

typedef struct Marks Marks;

Marks *marks_new(const FilePlan *plan);
void marks_free(Marks *marks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Marks, marks_free)

typedef struct {
    bool is_planned;
    bool is_unplanned; /* some cell says so */
    bool is_no_outage;
    Sayings status; /* of the column of that role */
    Sayings state;
} Marking;

Marking marks_read(Marks *marks, const Row *row);

/* Counts the row that was read last: as left out, as planned, or with its hours as an outage. */
void marks_count(Marks *marks, Marking marking, double hours);

/* Names what was left out, and what may be no outage. */
void marks_add_notices(const Marks *marks, Notices *notices);
