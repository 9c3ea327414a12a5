#include "cli/parameters/given.h"

#include "core/duration.h"
#include "core/text.h"

#include <string.h>

#define SMALLEST_NUMBER 1e-30
#define LARGEST_NUMBER 1e15
#define SHORTEST_HOURS 1e-12

enum { LONGEST_QUOTE = 60 };

Given given_of_option(const Option *option) {
    return option != NULL ? (Given){option->text, option->origin, NULL, ERROR_USAGE} : (Given){0};
}

Given given_option(const Options *options, const char *name) {
    return given_of_option(options_find(options, name));
}

Given given_piece(Given whole, const char *text) {
    whole.text = text;
    return whole;
}

char *given_path(Given given) {
    return given.folder == NULL || g_path_is_absolute(given.text)
               ? g_strdup(given.text)
               : g_build_filename(given.folder, given.text, NULL);
}

bool given_refuse(Given given, const char *expected, GError **error) {
    g_autofree char *text = text_shorten(given.text, LONGEST_QUOTE);
    return error_set(error, (gint)given.code, "%s: '%s' is not %s", given.origin, text, expected);
}

/* A comma could be a decimal mark or a group of thousands, so it is neither. */
static bool parse_plain(const char *text, double *value) {
    return strchr(text, ',') == NULL && number_parse(text, DECIMAL_POINT, value);
}

bool given_number(Given given, Least least, double *value, GError **error) {
    if (!parse_plain(given.text, value) || *value < 0 || (*value == 0 && least == ABOVE_ZERO)) {
        return given_refuse(given, least == ABOVE_ZERO ? "a number above 0" : "a number from 0 up",
                            error);
    }
    return *value == 0 || (*value >= SMALLEST_NUMBER && *value <= LARGEST_NUMBER) ||
           given_refuse(given, "within the limits of 1e-30 and 1e15", error);
}

bool given_hours(Given given, Least least, double *hours, GError **error) {
    double seconds = 0;
    const bool is_duration =
        strchr(given.text, ',') == NULL &&
        duration_parse(given.text, DECIMAL_POINT, HOUR, &seconds) == DURATION_OK;
    /* A bare number keeps its last digit if it does not go through seconds. */
    if (!parse_plain(given.text, hours)) {
        *hours = seconds / HOUR;
    }
    return (is_duration && (*hours >= SHORTEST_HOURS || (*hours == 0 && least == FROM_ZERO))) ||
           given_refuse(given,
                        least == ABOVE_ZERO
                            ? "a duration above 0 and within a million years, such as 2.5h or 3d"
                            : "a duration from 0 to a million years, such as 2.5h or 3d",
                        error);
}

bool given_probability(Given given, double *probability, GError **error) {
    return (parse_plain(given.text, probability) && *probability > 0 && *probability < 1) ||
           given_refuse(given, "a probability above 0 and below 1", error);
}
