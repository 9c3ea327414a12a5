/* Decimal numbers in and out of text, whatever the process's locale. */
#pragma once

#include "core/error.h"

#include <stdint.h>

typedef enum { DECIMAL_UNKNOWN, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;

typedef struct {
    char text[48];
} NumberText;

/* Reads a finite decimal number, with or without groups of thousands; never hex, nan or inf.
 * With no mark given it takes either, but refuses 1,234, and reads 1.234 with a point. */
MUST_CHECK bool number_parse(const char *text, DecimalMark mark, double *value);

/* The fewest digits that read back as the same double. */
NumberText number_exact(double value);

/* For people: three or more significant digits, and groups of thousands. */
NumberText number_rounded(double value);
NumberText number_count(int64_t count);

/* A share as a percentage, with enough digits that only 1 shows as 100% and only 0 as 0%. */
NumberText number_percent(double share);
