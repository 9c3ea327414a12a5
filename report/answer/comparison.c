#include "report/answer/comparison.h"

#include "core/text.h"
#include "report/format/phrases.h"

static const char *const PHASE_KEYS[PHASE_COUNT] = {"earlier", "before", "after"};
static const char *const HARM_KEYS[HARM_COUNT] = {"failures", "downtime", "lost"};
static const char *const EFFECT_KEYS[] = {"too_short", "unclear", "better", "worse"};

static void add_periods(ModelAnswer *answer, const Comparison *comparison, const Zone *zone) {
    static const char *const LABELS[PHASE_COUNT] = {"Earlier: the baseline",
                                                    "Before: the sites were picked", "After"};
    static const Heading COLUMNS[] = {{NULL, NULL, FORM_TEXT, IS_DETAIL},
                                      {"from", NULL, FORM_TEXT, IS_DETAIL},
                                      {"to", NULL, FORM_TEXT, IS_DETAIL}};
    AnswerTable *table = answer_add_table(answer, "periods", NULL, COLUMNS, G_N_ELEMENTS(COLUMNS));
    table->is_keyed = true;
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        const Span period = comparison->periods[phase];
        answer_put_text(table, PHASE_KEYS[phase]);
        answer_put_text(table, zone_format(zone, period.start, TIME_ISO).text);
        answer_put_text(table, zone_format(zone, period.end, TIME_ISO).text);
        g_autofree char *days = phrase_window(zone, period);
        const Heading heading = {NULL, LABELS[phase], FORM_TEXT, IS_DETAIL};
        answer_cell(answer_need(answer->figures, heading), 0)->text = g_intern_string(days);
    }
}

static char *label_harm(const Comparison *comparison, Harm harm) {
    if (harm != HARM_LOST) {
        return g_strdup(harm == HARM_FAILURES ? "Failures" : "Downtime (h)");
    }
    g_autofree char *unit =
        comparison->lead.name != NULL ? phrase_amount_unit(&comparison->lead) : g_strdup("");
    return unit[0] != '\0' ? g_strdup_printf("Lost (%s)", unit) : g_strdup("Lost");
}

static void add_harms(ModelAnswer *answer, const Comparison *comparison) {
    static const Heading COLUMNS[] = {
        {NULL, NULL, FORM_TEXT, IS_DETAIL},
        {NULL, "", FORM_TEXT, IS_DETAIL},
        {"earlier", "Earlier", FORM_NUMBER, IS_DETAIL},
        {"before", "Before", FORM_NUMBER, IS_DETAIL},
        {"after", "After", FORM_NUMBER, IS_DETAIL},
        {"others_earlier", "Others earlier", FORM_NUMBER, IS_DETAIL},
        {"others_before", NULL, FORM_NUMBER, IS_DETAIL},
        {"others_after", "Others after", FORM_NUMBER, IS_DETAIL},
        {"ratio", "Ratio", FORM_RATIO, IS_RESULT},
        {"ratio_ci", NULL, FORM_RATIO, IS_INTERVAL},
        {"verdict", NULL, FORM_TEXT, IS_DETAIL},
        {NULL, "Verdict", FORM_TEXT, IS_DETAIL},
    };
    const char *title =
        comparison->sites[ARM_CHANGED].count > 0 ? "The changed sites against the others" : NULL;
    AnswerTable *table = answer_add_table(answer, NULL, title, COLUMNS, G_N_ELEMENTS(COLUMNS));
    table->is_keyed = true;
    for (Harm harm = 0; harm < HARM_COUNT; harm++) {
        const Change change = comparison->harms[harm].change;
        g_autofree char *label = label_harm(comparison, harm);
        answer_put_text(table, HARM_KEYS[harm]);
        answer_put_text(table, label);
        for (Arm arm = 0; arm < ARM_COUNT; arm++) {
            for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
                answer_put_number(table, comparison->harms[harm].totals[arm][phase]);
            }
        }
        answer_put_number(table, change.ratio);
        answer_put_interval(table, change.interval.low, change.interval.high);
        answer_put_text(table, EFFECT_KEYS[change.effect]);
        answer_put_text(table,
                        change.effect == EFFECT_TOO_SHORT ? "none" : EFFECT_KEYS[change.effect]);
    }
}

static NumberText percent_moved(double ratio) {
    return number_count(llround(100 * fabs(1 - fmax(ratio, 0.01))));
}

static void tell_harm(GString *text, Harm harm, const HarmFigures *figures) {
    static const char *const NAMES[HARM_COUNT] = {"Failures", "Downtime", "Loss"};
    const Change change = figures->change;
    g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", NAMES[harm]);
    if (change.effect == EFFECT_TOO_SHORT) {
        g_string_append(text, isnan(figures->totals[ARM_CHANGED][PHASE_AFTER])
                                  ? " can't be judged without the sites' traffic."
                                  : " can't be judged from so few outages.");
    } else if (change.effect == EFFECT_UNCLEAR) {
        g_string_append_printf(text, " may have fallen by up to %s%%, or risen by up to %s%%.",
                               percent_moved(change.interval.low).text,
                               percent_moved(change.interval.high).text);
    } else {
        const bool fell = change.effect == EFFECT_BETTER;
        g_string_append_printf(
            text, " %s by about %s%% against the other sites, and by at least %s%%.",
            fell ? "fell" : "rose", percent_moved(change.ratio).text,
            percent_moved(fell ? change.interval.high : change.interval.low).text);
    }
}

static char *conclude(const Comparison *comparison) {
    if (comparison->obstacle != NULL) {
        return g_strdup_printf("Too little data for a verdict: %s.", comparison->obstacle);
    }
    GString *text = g_string_new(NULL);
    bool has_gain = false;
    bool is_unclear = true;
    for (Harm harm = 0; harm < HARM_COUNT; harm++) {
        tell_harm(text, harm, &comparison->harms[harm]);
        has_gain |= comparison->harms[harm].change.effect == EFFECT_BETTER;
        is_unclear &= comparison->harms[harm].change.effect <= EFFECT_UNCLEAR;
    }
    if (is_unclear) {
        g_string_prepend(text, "The data can't tell whether the change helped. ");
    }
    if (has_gain) {
        g_string_append(
            text,
            " If the earlier period had a part in picking the sites, some of the gain is luck.");
    }
    return g_string_free(text, FALSE);
}

ModelAnswer *comparison_answer(const Comparison *comparison, const Zone *zone) {
    ModelAnswer *answer = answer_new(COMPARISON_MODEL);
    const int64_t changed = comparison->sites[ARM_CHANGED].count;
    const int64_t others = comparison->sites[ARM_OTHERS].count;
    g_autofree char *day = phrase_day(zone, comparison->periods[PHASE_AFTER].start, true);
    g_autofree char *sites = tally_describe(&comparison->sites[ARM_CHANGED], "site", "sites");
    if (changed > 0) {
        answer_set_title(answer, "The change of %s at %s, against %s %s", day, sites,
                         number_count(others).text, text_plural(others, "other", "others"));
    } else {
        answer_set_title(answer, "The change of %s", day);
    }
    answer->conclusion = conclude(comparison);
    answer_add_detail(answer, "site_count", NULL, FORM_COUNT, (double)changed);
    answer_add_detail(answer, "other_site_count", NULL, FORM_COUNT, (double)others);
    answer_add_word(answer, "metric", comparison->lead.name != NULL ? comparison->lead.name : "");
    add_harms(answer, comparison);
    add_periods(answer, comparison, zone);
    notices_add_all(answer->notices, comparison->warnings, SEVERITY_NOTE);
    return answer;
}
