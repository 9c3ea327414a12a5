#include "core/text.h"
#include "report/html/parts.h"
#include "report/html/sections.h"
#include "report/wording/contract.h"
#include "report/wording/doubts.h"
#include "report/wording/story.h"
#include "report/wording/wording.h"

enum { MOST_ALERTS = 3 };

#define Z_95 1.96
/* Taken where the repairs are too few to show their own. */
#define USUAL_REPAIR_VARIANCE 2.0
/* Chance puts so many failures all in one of two periods more than one time in twenty. */
#define MOST_ONE_SIDED 5.0

static void add_alerts(GString *out, const Result *result) {
    g_autoptr(GPtrArray) doubts = doubts_list(result);
    if (doubts->len == 0) {
        return;
    }
    html_raw(out, "<div class=\"alert\"><b>\u26a0 Check the data before you sign.</b> ");
    html_add(out, "<a href=\"#data\">%s</a>\n<ul>",
             doubts->len > MOST_ALERTS ? "Details, and more warnings" : "Details");
    for (guint i = 0; i < MIN(doubts->len, MOST_ALERTS); i++) {
        html_add(out, "<li>%s</li>", (const char *)g_ptr_array_index(doubts, i));
    }
    html_raw(out, "</ul></div>\n");
}

static void tell_availability(GString *out, const Result *result) {
    const Score *network = &result->network;
    const guint sites = result->sites->len;
    const NumberText gross =
        phrase_against(network->fit->reliability.availability, network->target);
    html_add(out, "The %s%s%s %s available <b>%s</b> of the time",
             sites > 1 ? number_count(sites).text : "", sites > 1 ? " " : "",
             text_plural(sites, "site", "sites"), text_plural(sites, "was", "were"), gross.text);
    const double net = account_availability(&network->sla.whole);
    if (result_has_terms(result) && !isnan(net)) {
        const NumberText counted = phrase_against(net, network->target);
        if (g_str_equal(counted.text, gross.text)) {
            html_raw(out, ", also as the contract counts it");
        } else {
            html_add(out, ", or <b>%s</b> as the contract counts it", counted.text);
        }
    }
    if (!isnan(score_budget_hours(network))) {
        html_add(out, ", which <b>%s</b> the target of %s",
                 score_misses_target(network) ? "misses" : "meets",
                 phrase_target(network->target).text);
    }
    html_raw(out, ". ");
}

static void tell_sites(GString *out, const Result *result) {
    const guint judged = story_sites_judged(result);
    const guint missing = result_sites_missing_target(result);
    if (judged == 0) {
        html_raw(out, story_has_targets(result) ? STORY_UNJUDGED " " : "No target is set. ");
    } else if (result->sites->len > 1 || isnan(result->network.target)) {
        html_add(out, "Taken singly, <b>%s of %s</b> %s. ",
                 number_count(missing > 0 ? missing : judged).text, number_count(judged).text,
                 missing > 0 ? text_plural(missing, "missed its target", "missed their target")
                             : text_plural(judged, "met its target", "met their target"));
    }
}

static void tell_cost(GString *out, const Result *result) {
    const Story *story = &result->story;
    const bool has_loss = result_lead(result) != NULL && !isnan(story->whole.cost);
    if (story->whole.hours == 0) {
        html_raw(out, "There was no downtime. ");
        return;
    }
    Toll counted = story->parts[TOLL_TICKETED];
    if (story_counts(result, TOLL_TRAFFIC_ONLY)) {
        toll_add(&counted, story->parts[TOLL_TRAFFIC_ONLY]);
    }
    g_autofree char *whole = has_loss ? wording_cost(result, story->whole.cost)
                                      : g_strdup(phrase_hours(story->whole.hours).text);
    g_autofree char *part =
        has_loss ? wording_cost(result, counted.cost) : g_strdup(phrase_hours(counted.hours).text);
    html_add(out, "Outages %s <b class=\"whole\">%s</b>", has_loss ? "cost" : "added up to", whole);
    if (counted.hours < story->whole.hours) {
        html_add(out, ", of which <span class=\"whole\">%s</span> is %s", part,
                 story_basis(result));
    }
    html_raw(out, has_loss ? ". " : "; without traffic data, their cost is unknown. ");
}

/* Of one repair time, relative to the MTTR. */
static double repair_variance(const Figures *network) {
    const Reliability *fit = &network->reliability;
    const double error = (network->mttr.high - network->mttr.low) / (2 * Z_95 * fit->mttr_hours);
    return isnan(error) ? USUAL_REPAIR_VARIANCE : error * error * (double)fit->repairs;
}

/* Two periods' downtimes, each a sum of outages with the spread of this one's. */
static bool is_within_chance(const Result *result) {
    const Headline *now = &result->headline;
    const Headline *before = &result->previous;
    const double bursts = fmax(1, result->checks.burstiness);
    if (now->downtime_hours == 0 || before->downtime_hours == 0) {
        return (double)ABS(now->failures - before->failures) / bursts <= MOST_ONE_SIDED;
    }
    const double variance =
        (repair_variance(result->network.fit) + bursts) *
        (1 / (double)MAX(1, now->failures) + 1 / (double)MAX(1, before->failures));
    const double ratio = (1 - headline_availability(now)) / (1 - headline_availability(before));
    return fabs(log(ratio)) < Z_95 * sqrt(variance);
}

static void tell_direction(GString *out, const Result *result) {
    const Headline *before = &result->previous;
    const Test *trend = &result->network.fit->trend.test;
    if (headline_exists(before)) {
        const double change =
            headline_availability(&result->headline) - headline_availability(before);
        const char *direction = change > 0 ? "better than" : "worse than";
        html_add(out, "Availability was <b>%s</b> in the previous %s%s. ",
                 change == 0 ? "the same as" : direction,
                 phrase_period(span_length(before->window)).text,
                 change != 0 && is_within_chance(result)
                     ? ", but by no more than chance would bring"
                     : "");
    }
    if (trend->verdict == VERDICT_REJECTED) {
        html_add(out, "Failures grew <b>%s frequent</b> during the period. ",
                 trend->statistic > 0 ? "more" : "less");
    }
}

static void add_last_day(GString *out, const Result *result) {
    g_autofree char *date = phrase_day(result->zone, result->last_day.span.start, true);
    g_autofree char *glance = wording_last_day(result);
    html_add(out, "<p class=\"glance\"><a href=\"#last-day\">The last day</a>, %s: %s.</p>\n", date,
             glance);
}

static void add_advice(GString *out, const Result *result) {
    html_card_begin(out, "What to do first");
    part_advice(out, result, 0, TOP_ADVICE);
    html_add(out,
             "<p class=\"note\">The saving is an estimate: what ending those failures would save, "
             "on average, in "
             "another %s. It allows for bad luck, and ignores the cost of the work. ",
             phrase_period(span_length(result->summary.window)).text);
    html_raw(out, result->story.advice_count > TOP_ADVICE ? "<a href=\"#fixes\">More</a>" : "");
    html_raw(out, "</p></div>\n");
}

void section_summary(GString *out, const Result *result) {
    html_raw(out, "<section id=\"summary\">\n");
    add_alerts(out, result);
    html_raw(out, "<p class=\"lead\">");
    if (!result_is_scored(result)) {
        html_raw(out, "Availability and loss are unknown: there are no tickets, or no time outside "
                      "planned work.</p>\n</section>\n");
        return;
    }
    tell_availability(out, result);
    tell_sites(out, result);
    tell_cost(out, result);
    tell_direction(out, result);
    html_raw(out, "</p>\n");
    part_tiles(out, result);
    add_last_day(out, result);
    html_raw(out, "<div class=\"story\">\n");
    if (result->story.advice_count > 0) {
        add_advice(out, result);
    }
    if (story_has_parts(result)) {
        part_toll(out, result);
    }
    html_raw(out, "</div>\n</section>\n");
}
