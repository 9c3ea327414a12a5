/* The cells of the current row as sites, times, durations and amounts. Failures are row faults. */
#pragma once

#include "ingest/layout/plan.h"
#include "ingest/limits.h"

/* Dates before 1980, or years ahead, are placeholders such as 1970-01-01 or typing errors. */
#define EARLIEST_TIME (10 * YEAR + 2 * DAY)
#define FURTHEST_AHEAD (3 * YEAR)
/* Far above any traffic, and low enough that sums of squares stay finite. */
#define LARGEST_AMOUNT 1e30

typedef struct {
    const FilePlan *plan;
    Row row;
    GString *joined[ROLE_COUNT];
    GString *details;
    const char *faulty_column;

    /* What the rows have shown so far. */
    bool has_local_times; /* some were read in the zone of the settings */
    bool marks_summer;
    bool needs_survey; /* a cell needs what the first rows left open, so the plan must be made again
                        */
} Fields;

Fields fields_new(const FilePlan *plan);
void fields_clear(Fields *fields);

/* Sets the fault of the current row, and returns false. */
#define field_fault(fields, column, fault, ...)                                                    \
    ((fields)->faulty_column = (column), error_set((fault), ERROR_ROW, __VA_ARGS__))

/* The same, and quotes the role's cell before the complaint. */
MUST_CHECK bool field_fault_in(Fields *fields, Role role, const char *complaint, GError **fault);

/* The role's text as it stands, and with each spelling of "no value" turned into "". */
const char *field_raw(Fields *fields, Role role);
const char *field_text(Fields *fields, Role role);

MUST_CHECK bool field_site_name(Fields *fields, const char **name, GError **fault);

/* The cell must hold a time, and for all but the site list a believable one. */
MUST_CHECK bool field_time(Fields *fields, Role role, Readings *time, GError **fault);

/* Reads an end time for `span`, whose start is the earlier of its readings. In the hour that
 * autumn repeats, it takes the first reading that is not before the start. */
MUST_CHECK bool field_end(Fields *fields, Role role, Span *span, GError **fault);

/* Ends the span after the row's duration. */
MUST_CHECK bool field_duration(Fields *fields, Span *span, GError **fault);

/* A number that is not negative, in the column's unit; NaN for an empty cell. */
MUST_CHECK bool field_amount(Fields *fields, ValueColumn column, double *amount, GError **fault);
