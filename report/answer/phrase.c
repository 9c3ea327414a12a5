#include "core/instant.h"
#include "core/number.h"
#include "report/answer/answer.h"

#include <math.h>

/* Closer to the ends than this, a percentage is a row of nines or zeros. */
#define FINEST_PERCENT 1e-12

static NumberText with_digits(double value) {
    NumberText out;
    g_ascii_formatd(out.text, sizeof out.text, "%.4g", value);
    return fabs(value) >= 1000 ? number_rounded(value) : out;
}

static char *phrase_hours(double hours) {
    const double years = hours * HOUR / YEAR;
    return years >= 1
               ? g_strdup_printf("%s h (%s y)", with_digits(hours).text, number_rounded(years).text)
               : g_strdup_printf("%s h", with_digits(hours).text);
}

static char *phrase_percent(double share) {
    if (share > 0 && share < FINEST_PERCENT) {
        return g_strdup_printf("%s%%", with_digits(100 * share).text);
    }
    return g_strdup(number_percent(share).text);
}

static char *phrase_number(Form form, double value) {
    switch (form) {
    case FORM_COUNT:
        return g_strdup(value < 1e15 ? number_count(llround(value)).text : with_digits(value).text);
    case FORM_HOURS:
        return phrase_hours(value);
    case FORM_PERCENT:
        return phrase_percent(value);
    case FORM_PROBABILITY:
        /* Four digits would show 0.99999 as certainty. */
        return value > 0.9999 && value < 1 ? g_strdup_printf("1 - %s", with_digits(1 - value).text)
                                           : g_strdup(with_digits(value).text);
    case FORM_RATIO:
        return g_strdup_printf(value < 0.1 ? "%.2g" : "%.2f", value);
    case FORM_FLAG:
        return g_strdup(value != 0 ? "yes" : "no");
    default:
        return g_strdup(with_digits(value).text);
    }
}

static char *phrase_interval(Form form, double low, double high) {
    const Form of_end = form == FORM_HOURS ? FORM_NUMBER : form;
    const char *unit = form == FORM_HOURS ? " h" : "";
    g_autofree char *from = phrase_number(of_end, low);
    g_autofree char *to = isfinite(high) ? phrase_number(of_end, high) : NULL;
    return to != NULL ? g_strdup_printf("%s to %s%s", from, to, unit)
                      : g_strdup_printf("over %s%s", from, unit);
}

char *answer_phrase(const AnswerColumn *column, guint row) {
    const Form form = column->heading.form;
    const Datum *datum = answer_cell(column, row);
    if (form == FORM_TEXT) {
        return g_strdup(datum->text);
    }
    if (form == FORM_NAMES) {
        return g_strjoinv(", ", (char **)datum->names);
    }
    if (!isfinite(datum->number)) {
        return g_strdup("-");
    }
    return column->heading.purpose == IS_INTERVAL
               ? phrase_interval(form, datum->number, datum->high)
               : phrase_number(form, datum->number);
}
