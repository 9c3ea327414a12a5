#include "cli/parameters/sweep_range.h"

#include "cli/parameters/given.h"
#include "core/number.h"
#include "core/text.h"

#include <math.h>
#include <string.h>

/* What an option takes shows in its placeholder. FORM_TEXT is for one that takes no number. */
static Form form_of(const OptionSpec *spec) {
    if (g_str_has_prefix(spec->placeholder, "DURATION")) {
        return FORM_HOURS;
    }
    if (text_is_one_of(spec->placeholder, "COUNT|STEPS|SEED")) {
        return FORM_COUNT;
    }
    if (text_is_one_of(spec->placeholder, "P")) {
        return FORM_PROBABILITY;
    }
    return g_str_has_prefix(spec->placeholder, "RATE") ||
                   text_is_one_of(spec->placeholder, "NUMBER|H:P,...")
               ? FORM_NUMBER
               : FORM_TEXT;
}

static bool refuse_name(Given name, OptionUse uses, GError **error) {
    g_autoptr(GString) expected = g_string_new("a numeric option of this model:");
    for (const OptionSpec *spec = NULL; (spec = option_spec_next(spec, uses)) != NULL;) {
        if (form_of(spec) != FORM_TEXT) {
            g_string_append_printf(expected, " %s,", spec->name);
        }
    }
    return given_refuse(name, g_string_truncate(expected, expected->len - 1)->str, error);
}

static bool read_value(const SweepRange *range, Given given, double *value, GError **error) {
    return (range->form == FORM_HOURS ? given_hours : given_number)(given, FROM_ZERO, value, error);
}

static bool add_value(const SweepRange *range, double value, GError **error) {
    if (range->form == FORM_COUNT && value != floor(value)) {
        return error_set(error, ERROR_USAGE, "%s: %s is not a whole number", range->origin,
                         number_exact(value).text);
    }
    g_array_append_val(range->values, value);
    return range->values->len <= SWEEP_MOST_POINTS ||
           error_set(error, ERROR_USAGE, "%s: past the limit of %s points", range->origin,
                     number_count(SWEEP_MOST_POINTS).text);
}

/* So that the steps of 0..1/10 are 0.3, and not 0.30000000000000004. */
static double without_rounding_error(double value) {
    NumberText digits;
    return g_ascii_strtod(g_ascii_formatd(digits.text, sizeof digits.text, "%.14g", value), NULL);
}

/* Whole numbers of one unit, such as 1d..7d, lie that unit apart. */
static bool count_unit_steps(Given item, const char *from, const char *to, double *steps,
                             GError **error) {
    const size_t from_digits = strspn(from, "0123456789");
    const size_t to_digits = strspn(to, "0123456789");
    const char *unit = from + from_digits;
    *steps = fabs(g_ascii_strtod(to, NULL) - g_ascii_strtod(from, NULL));
    return (from_digits > 0 && to_digits > 0 && strcmp(unit, to + to_digits) == 0 &&
            strpbrk(unit, "0123456789") == NULL) ||
           given_refuse(item, "a range of whole numbers in one unit; add /N for N even steps",
                        error);
}

static bool read_steps(Given given, double *steps, GError **error) {
    guint64 count = 0;
    const bool ok = g_ascii_string_to_unsigned(given.text, 10, 1, G_MAXUINT32, &count, NULL);
    *steps = (double)count;
    return ok || given_refuse(given, "a number of steps from 1 up", error);
}

static bool add_item(const SweepRange *range, Given item, GError **error) {
    g_auto(GStrv) ends = g_strsplit(item.text, "..", 2);
    double from = 0;
    if (g_strv_length(ends) < 2) {
        return read_value(range, item, &from, error) && add_value(range, from, error);
    }
    char *slash = strchr(ends[1], '/');
    if (slash != NULL) {
        *slash = '\0';
    }
    double to = 0;
    double steps = 0;
    bool ok = (ends[1][0] != '.' || given_refuse(item, "a range A..B, with two dots", error)) &&
              read_value(range, given_piece(item, g_strstrip(ends[0])), &from, error) &&
              read_value(range, given_piece(item, g_strstrip(ends[1])), &to, error) &&
              (slash != NULL ? read_steps(given_piece(item, g_strstrip(slash + 1)), &steps, error)
                             : count_unit_steps(item, ends[0], ends[1], &steps, error));
    for (guint i = 0; ok && i < steps; i++) {
        ok = add_value(range, without_rounding_error(from + (to - from) * i / steps), error);
    }
    return ok && add_value(range, to, error);
}

bool sweep_range_read(const Option *sweep, OptionUse uses, SweepRange *range, GError **error) {
    const Given whole = given_of_option(sweep);
    g_auto(GStrv) sides = g_strsplit(sweep->text, "=", 2);
    if (g_strv_length(sides) != 2 || g_strstrip(sides[1])[0] == '\0') {
        return given_refuse(whole, "NAME=A,B,C, NAME=A..B or NAME=A..B/N", error);
    }
    const char *name = g_strdelimit(g_strstrip(sides[0]), "_", '-');
    range->spec = option_spec_find(name, uses);
    range->form = range->spec != NULL ? form_of(range->spec) : FORM_TEXT;
    if (range->form == FORM_TEXT) {
        return refuse_name(given_piece(whole, name), uses, error);
    }
    range->origin = g_strdup_printf("%s %s", sweep->origin, name);
    range->values = g_array_new(FALSE, FALSE, sizeof(double));
    g_auto(GStrv) items = g_strsplit(sides[1], ",", 0);
    bool ok = true;
    for (guint i = 0; ok && items[i] != NULL; i++) {
        ok =
            add_item(range, (Given){g_strstrip(items[i]), range->origin, NULL, ERROR_USAGE}, error);
    }
    return ok;
}

void sweep_range_clear(SweepRange *range) {
    g_clear_pointer(&range->origin, g_free);
    g_clear_pointer(&range->values, g_array_unref);
}
