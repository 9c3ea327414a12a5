/* The cells of the current row as sites, times, durations and amounts. Failures are row faults. */
#pragma once

#include "ingest/rows/rows.h"

/* Dates before 1980, or years ahead, are placeholders such as 1970-01-01 or typing errors. */
#define EARLIEST_TIME (10 * YEAR + 2 * DAY)
#define FURTHEST_AHEAD (3 * YEAR)
/* Far above any traffic, and low enough that sums of squares stay finite. */
#define LARGEST_AMOUNT 1e30

/* The role's text as it stands, and with each spelling of "no value" turned into "". */
const char *field_raw(Load *load, Role role);
const char *field_text(Load *load, Role role);

/* Gives a file with no site column the site of --site-name, or else of the file's name. */
MUST_CHECK bool field_name_only_site(Load *load, GError **error);

MUST_CHECK bool field_site_name(Load *load, const char **name, GError **fault);
/* Counts a name that stays in memory until the file is loaded. */
MUST_CHECK bool field_hold_name(Load *load, const char *name, GError **error);
MUST_CHECK bool field_intern_site(Load *load, const char *name, SiteId *site, GError **error);

/* The cell must hold a time, and for all but the site list a believable one. */
MUST_CHECK bool field_time(Load *load, Role role, Readings *time, GError **fault);

/* Reads an end time for `span`, whose start is the earlier of its readings. In the hour that
 * autumn repeats, it takes the first reading that is not before the start. */
MUST_CHECK bool field_end(Load *load, Role role, Span *span, GError **fault);

/* The seconds in the unit that a header such as "MTTR (min)" names; 0 if it names none. */
double unit_in_header(const char *header);

/* Ends the span after the row's duration. */
MUST_CHECK bool field_duration(Load *load, Span *span, GError **fault);

/* A number that is not negative, in the column's unit; NaN for an empty cell. */
MUST_CHECK bool field_amount(Load *load, ValueColumn column, double *amount, GError **fault);
