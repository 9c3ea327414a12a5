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

static char *phrase_number(Form form, const Datum *datum) {
    const double value = datum->number;
    switch (form) {
    case FORM_COUNT:
        return g_strdup(value < 1e15 ? number_count(llround(value)).text : with_digits(value).text);
    case FORM_HOURS:
        return phrase_hours(value);
    case FORM_PERCENT:
        return phrase_percent(value);
    case FORM_PROBABILITY:
        /* Four digits would show 0.99999 as certainty. */
        return value > 0.9999 && value < 1
                   ? g_strdup_printf("1 - %s", number_rounded(1 - value).text)
                   : g_strdup(with_digits(value).text);
    case FORM_INTERVAL:
        return g_strdup_printf("%s to %s", with_digits(value).text, with_digits(datum->high).text);
    case FORM_FLAG:
        return g_strdup(value != 0 ? "yes" : "no");
    default:
        return g_strdup(with_digits(value).text);
    }
}

char *answer_phrase(Form form, const Datum *datum) {
    if (form == FORM_TEXT) {
        return g_strdup(datum->text);
    }
    if (form == FORM_NAMES) {
        return g_strjoinv(", ", (char **)datum->names);
    }
    return isfinite(datum->number) ? phrase_number(form, datum) : g_strdup("-");
}
