/* The values that models take, from an option or from a cell of a file. */
#pragma once

#include "cli/options/options.h"

/* Some text, and where it was found. The text is NULL if nothing was given. */
typedef struct {
    const char *text;
    const char *origin;
    const char *folder; /* that a path in the text is relative to; NULL for the current one */
    ErrorCode code;     /* of an error in it */
} Given;

Given given_of_option(const Option *option);
Given given_option(const Options *options, const char *name);
/* A piece of the given text, from the same place. */
Given given_piece(Given whole, const char *text);
char *given_path(Given given);

/* Fails with "ORIGIN: 'TEXT' is not EXPECTED". */
bool given_refuse(Given given, const char *expected, GError **error);

typedef enum { ABOVE_ZERO, FROM_ZERO } Least;

/* Numbers lie from 1e-30 to 1e15, and durations from 1e-12 h to a million years, so that no product
 * of a few overflows. The text must be there. */
MUST_CHECK bool given_number(Given given, Least least, double *value, GError **error);
MUST_CHECK bool given_hours(Given given, Least least, double *hours, GError **error);
/* Strictly between 0 and 1. */
MUST_CHECK bool given_probability(Given given, double *probability, GError **error);
