/* Lengths of time: 90min, 1h 30m, 2 days 04:00:00, PT1H30M, or a bare number of some unit. */
#pragma once

#include "core/instant.h"
#include "core/number.h"

typedef enum { DURATION_OK, DURATION_INVALID, DURATION_NEEDS_UNIT } DurationStatus;

/* The length of a unit such as "min" or "Hours", in seconds; 0 if the word is no unit. */
double duration_unit(const char *word);

/* The same for the unit that a header such as "MTTR (min)" names. */
double duration_unit_in_header(const char *header);

/* `bare_unit` is the seconds in one unit of a bare number; 0 when that is not known. */
MUST_CHECK DurationStatus duration_parse(const char *text, DecimalMark mark, double bare_unit,
                                         double *seconds);

/* For people: seconds, minutes or hours, as suits the size. */
NumberText duration_format(double hours);
