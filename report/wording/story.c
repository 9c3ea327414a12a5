#include "report/wording/story.h"

#include "core/text.h"
#include "report/format/phrases.h"
#include "report/wording/wording.h"

enum { LONGEST_NAME = 60 };
#define TELLING_EXCESS 0.25

bool story_knows(const Result *result, TollPart part) {
    if (part == TOLL_CUT_OFF) {
        return result->backhaul != NULL && result->backhaul->has_gateway;
    }
    return part == TOLL_TICKETED ||
           (result->witness != NULL && result->witness->summary.telling_sites > 0);
}

bool story_counts(const Result *result, TollPart part) {
    return part == TOLL_TICKETED || (part == TOLL_TRAFFIC_ONLY && result->witness != NULL &&
                                     result->witness->summary.counts_unticketed);
}

bool story_has_parts(const Result *result) {
    const Toll *parts = result->story.parts;
    return parts[TOLL_CUT_OFF].hours + parts[TOLL_TRAFFIC_ONLY].hours > 0;
}

bool story_has_targets(const Result *result) {
    bool has_any = !isnan(result->network.target);
    for (guint i = 0; !has_any && i < result->sites->len; i++) {
        has_any = !isnan(result_site(result, i)->target);
    }
    return has_any;
}

guint story_sites_judged(const Result *result) {
    guint judged = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        judged += isnan(score_budget_hours(result_site(result, i))) ? 0 : 1;
    }
    return judged;
}

const char *story_part(TollPart part) {
    static const char *const NAMES[TOLL_COUNT] = {"on tickets", "at sites cut off, with no ticket",
                                                  "seen only in traffic"};
    return NAMES[part];
}

const char *story_basis(const Result *result) {
    return story_counts(result, TOLL_TRAFFIC_ONLY) ? "on tickets, or seen in traffic"
                                                   : "on tickets";
}

char *story_trouble(const Trouble *trouble) {
    g_autofree char *site = wording_shorten(trouble->site->fit->name, LONGEST_NAME);
    if (trouble->cause[0] == '\0') {
        return g_strconcat("Outages at ", site, " (no cause given)", NULL);
    }
    if (g_str_equal(trouble->cause, UNTICKETED_CAUSE)) {
        return g_strconcat("Outages with no ticket at ", site, NULL);
    }
    g_autofree char *cause = wording_shorten(trouble->cause, LONGEST_NAME);
    cause[0] = g_ascii_toupper(cause[0]);
    return g_strconcat(cause, " at ", site, NULL);
}

char *story_evidence(const Trouble *trouble) {
    GString *text = g_string_new(NULL);
    if (trouble->failures == 0) {
        g_string_append(text, "No new failure, but an earlier one ran on");
    } else {
        g_string_printf(text, "%s %s", number_count(trouble->failures).text,
                        text_plural(trouble->failures, "failure", "failures"));
    }
    const double usual = trouble->usual_failures;
    if (trouble->failures > 2 && (double)trouble->failures >= 2 * usual) {
        g_string_append_printf(text, ", where the average site had %s",
                               usual < 1 ? "under 1" : number_count(llround(usual)).text);
    }
    /* Where failures are frequent, chance alone puts most within a day of the last. */
    const Repeats *at_site = &trouble->site->fit->repeats;
    if (trouble->repeats > 1 && at_site->test.verdict == VERDICT_REJECTED &&
        repeats_excess_share(at_site) >= TELLING_EXCESS) {
        g_string_append_printf(text, "; %s came within a day of the last repair",
                               number_count(trouble->repeats).text);
    }
    g_string_append_printf(text, ". %s down", phrase_hours(trouble->own.hours).text);
    if (trouble->failures > 3 && 2 * trouble->longest_hours > trouble->own.hours) {
        g_string_append_printf(text, " (%s at one stretch)",
                               phrase_hours(trouble->longest_hours).text);
    }
    if (trouble->behind.hours > 0) {
        g_string_append_printf(text, ", and %s at sites behind it",
                               phrase_hours(trouble->behind.hours).text);
    }
    g_string_append_c(text, '.');
    return g_string_free(text, FALSE);
}

char *story_saving(const Result *result, const Trouble *trouble) {
    const Metric *lead = result_lead(result);
    if (lead == NULL) {
        return phrase_hours_range(trouble->saving.interval);
    }
    g_autofree char *unit = phrase_amount_unit(lead);
    return phrase_range(trouble->saving.interval, unit);
}
