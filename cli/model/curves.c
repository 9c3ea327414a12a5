#include "cli/model/curves.h"

#include "cli/options/values.h"

enum { DEFAULT_STEPS = 20, CHART_STEPS = 200, HOURS_PER_YEAR = 8760 };

#define LONGEST_SPAN (1e6 * HOURS_PER_YEAR)

static const Heading TIME = {"time_hours", "Time", FORM_HOURS, IS_DETAIL};

static void add_steps(GArray *times, double until, guint steps) {
    for (guint i = 0; i <= steps; i++) {
        const double hours = until * i / steps;
        g_array_append_val(times, hours);
    }
}

static bool read_steps(const Options *options, GArray *times, GError **error) {
    const Given until = given_option(options, "until");
    if (until.text == NULL) {
        return options_find(options, "steps") == NULL || options_require(options, "until", error);
    }
    double hours = 0;
    guint steps = DEFAULT_STEPS;
    if (!given_hours(until, ABOVE_ZERO, &hours, error) ||
        !value_size(options, "steps", 1, CURVES_MOST_TIMES - 1, &steps, error)) {
        return false;
    }
    add_steps(times, hours, steps);
    return true;
}

GArray *curves_read_times(const Options *options, GError **error) {
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < options->len; i++) {
        double hours = 0;
        if (!option_is(options_at(options, i), "time")) {
            continue;
        }
        if (!given_hours(given_of_option(options_at(options, i)), FROM_ZERO, &hours, error)) {
            return NULL;
        }
        g_array_append_val(times, hours);
    }
    const bool ok =
        read_steps(options, times, error) &&
        (times->len <= CURVES_MOST_TIMES ||
         error_set(error, ERROR_USAGE, "--time: past the limit of %d times", CURVES_MOST_TIMES));
    return ok ? g_steal_pointer(&times) : NULL;
}

double curves_latest(const GArray *times) {
    double latest = 0;
    for (guint i = 0; i < times->len; i++) {
        latest = fmax(latest, g_array_index(times, double, i));
    }
    return latest;
}

/* Rounded up to one digit, so that the steps are round too. */
static double default_span(const Curves *curves) {
    if (!(curves->natural_span > 0 && isfinite(curves->natural_span))) {
        return HOURS_PER_YEAR;
    }
    const double power = pow(10, floor(log10(curves->natural_span)));
    return fmin(power * ceil(curves->natural_span / power), LONGEST_SPAN);
}

static bool fill(const Curves *curves, const GArray *times, AnswerTable *table, GError **error) {
    g_autofree Chance *chances = g_new0(Chance, times->len + 1);
    if (times->len > 0 && !curves->evaluate(curves->model, &g_array_index(times, double, 0),
                                            times->len, chances, error)) {
        return false;
    }
    for (guint i = 0; i < times->len; i++) {
        answer_put_number(table, g_array_index(times, double, i));
        answer_put_number(table, curves->charts_down ? chances[i].down : chances[i].up);
        answer_put_number(table, curves->charts_down ? chances[i].up : chances[i].down);
    }
    return true;
}

bool curves_add(const Question *question, const Curves *curves, ModelAnswer *answer,
                GError **error) {
    Heading columns[] = {TIME, curves->charts_down ? curves->down : curves->up,
                         curves->charts_down ? curves->up : curves->down};
    columns[2].purpose = IS_MINOR_RESULT;
    answer->lead = question->times->len > 0 ? columns[1].key : answer->lead;
    g_autoptr(GArray) times = g_array_copy(question->times);
    if (times->len == 0 && question->wants_curves) {
        add_steps(times, default_span(curves), DEFAULT_STEPS);
    }
    if (!fill(curves, times, answer_set_curves(answer, columns, G_N_ELEMENTS(columns)), error)) {
        return false;
    }
    if (!question->wants_chart) {
        return true;
    }
    const double latest = curves_latest(times);
    g_array_set_size(times, 0);
    add_steps(times, latest > 0 ? latest : default_span(curves), CHART_STEPS);
    return fill(curves, times, answer_set_chart(answer, CHART_LINE, columns, G_N_ELEMENTS(columns)),
                error);
}
