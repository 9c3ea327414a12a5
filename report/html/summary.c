#include "core/text.h"
#include "report/html/parts.h"
#include "report/html/sections.h"
#include "report/wording/wording.h"

enum { TOP_IMPROVEMENTS = 5, MOST_ALERTS = 3, LONGEST_ALERT = 320 };

#define Z_95 1.96
/* Taken where the repairs are too few to show their own. */
#define USUAL_REPAIR_VARIANCE 2.0
/* Chance puts so many failures all in one of two periods more than one time in twenty. */
#define MOST_ONE_SIDED 5.0

static void add_alerts(GString *out, const Result *result) {
    guint count = 0;
    for (guint i = 0; i < result->warnings->len; i++) {
        const Notice *warning = notices_at(result->warnings, i);
        if (warning->severity == SEVERITY_SERIOUS && count++ < MOST_ALERTS) {
            g_autofree char *cut = text_shorten(warning->message, LONGEST_ALERT);
            g_autofree char *printable = text_printable(cut);
            html_add(out, "<p class=\"alert\"><b>\u26a0 Check the data.</b> %s</p>\n", printable);
        }
    }
    if (count > MOST_ALERTS) {
        html_add(out, "<p class=\"alert\"><a href=\"#data\">%u more serious %s</a></p>\n",
                 count - MOST_ALERTS, text_plural(count - MOST_ALERTS, "warning", "warnings"));
    }
}

static void tell_availability(GString *out, const Result *result) {
    const Score *network = &result->network;
    const guint sites = result->sites->len;
    html_add(out, "The %s%s%s %s available <b>%s</b> of the time",
             sites > 1 ? number_count(sites).text : "", sites > 1 ? " " : "",
             text_plural(sites, "site", "sites"), text_plural(sites, "was", "were"),
             phrase_against(network->fit->reliability.availability, network->target).text);
    const double net = account_availability(&network->sla.whole);
    if (result_has_terms(result) && !isnan(net)) {
        html_add(out, ", or <b>%s</b> as the contract counts it",
                 phrase_against(net, network->target).text);
    }
    if (!isnan(score_budget_hours(network))) {
        html_add(out, ", which <b>%s</b> the target of %s",
                 score_misses_target(network) ? "misses" : "meets",
                 phrase_target(network->target).text);
    }
    html_raw(out, ". ");
    const guint missing = result_sites_missing_target(result);
    if (missing > 0 && sites > 1) {
        html_add(out, "Taken singly, %s %s below target. ", number_count(missing).text,
                 text_plural(missing, "site is", "sites are"));
    }
}

static void tell_cost(GString *out, const Result *result) {
    const Reliability *network = &result->network.fit->reliability;
    const double cost = result_cost(result, &result->network);
    if (network->downtime_hours == 0) {
        html_raw(out, "There was no downtime. ");
        return;
    }
    if (result_lead(result) == NULL || isnan(cost)) {
        html_add(out,
                 "Outages added up to <b>%s</b>; without traffic data, their cost is unknown. ",
                 phrase_hours(network->downtime_hours).text);
        return;
    }
    g_autofree char *amount = wording_cost(result, cost);
    html_add(out, "Outages cost <b>%s</b>", amount);
    if (!isnan(result->network.money)) {
        g_autofree char *money = phrase_money(result->settings->currency, result->network.money);
        html_add(out, ", and <b>%s</b> in all at the given prices", money);
    }
    html_raw(out, ". ");
}

static void tell_depth(GString *out, const Result *result) {
    const Reliability *network = &result->network.fit->reliability;
    if (result_has_depths(result)) {
        g_autofree char *depth = phrase_rough_percent(reliability_mean_depth(network));
        html_add(out, "They lasted %s and took %s of a site on average, which counts as %s down. ",
                 phrase_hours(network->impaired_hours).text, depth,
                 phrase_hours(network->downtime_hours).text);
    }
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
    } else if (trend->verdict == VERDICT_CONSISTENT && !headline_exists(before)) {
        html_raw(out, "The failure rate shows no clear trend. ");
    }
}

static void tell_source(GString *out, const Result *result) {
    const Score *worst = result_site(result, 0);
    for (guint i = 1; i < result->sites->len; i++) {
        worst = result_cost(result, result_site(result, i)) > result_cost(result, worst)
                    ? result_site(result, i)
                    : worst;
    }
    const double share = result_cost(result, worst) / result_cost(result, &result->network);
    if (result->sites->len > 1 && share > 0) {
        g_autofree char *percent = phrase_rough_percent(share);
        html_raw(out, "The site that lost most, <b class=\"whole\">");
        html_text(out, worst->fit->name);
        html_add(out, "</b>, accounts for %s of the %s. ", percent,
                 result_lead(result) != NULL ? "loss" : "downtime");
    }
}

/* The savings below count failures upstream, so they can exceed the loss that tickets show. */
static void tell_upstream(GString *out, const Result *result) {
    if (result->service != NULL && !isnan(result->service->availability)) {
        html_add(out, "With failures upstream, the model puts service at <b>%s</b>.",
                 phrase_percent(result->service->availability).text);
    }
}

static void add_fixes(GString *out, const Result *result) {
    html_raw(out, "<h2>What to fix first</h2>\n");
    part_savings(out, result, TOP_IMPROVEMENTS);
    html_raw(out, "<p class=\"note\">");
    /* Causes span the network, so they can crowd every single site off the list. */
    guint first = 0;
    const Improvement *all = (const Improvement *)result->improvements->data;
    while (first < result->improvements->len && all[first].action == ACTION_REMOVE_CAUSE) {
        first++;
    }
    if (first >= TOP_IMPROVEMENTS && first < result->improvements->len) {
        g_autofree char *text = wording_improvement(&all[first]);
        g_autofree char *saving =
            wording_cost(result, all[first].saving * to_hours(result->summary.horizon));
        html_raw(out, "Best at a single site: ");
        html_text(out, text);
        html_add(out, " (%s). ", saving);
    }
    part_savings_basis(out, result);
    html_raw(out, "Each saving stands alone, and ignores what the change costs. "
                  "<a href=\"#fixes\">More, and the assumptions</a>.</p>\n");
}

void section_summary(GString *out, const Result *result) {
    html_raw(out, "<section id=\"summary\">\n");
    add_alerts(out, result);
    html_raw(out, "<p class=\"lead\">");
    if (isnan(result->network.fit->reliability.availability)) {
        html_raw(out, "Availability and loss are unknown: there are no tickets, or no time outside "
                      "planned work.</p>\n</section>\n");
        return;
    }
    tell_availability(out, result);
    tell_cost(out, result);
    tell_depth(out, result);
    tell_direction(out, result);
    tell_source(out, result);
    tell_upstream(out, result);
    html_raw(out, "</p>\n");
    part_tiles(out, result);
    if (result->improvements->len > 0) {
        add_fixes(out, result);
    }
    html_raw(out, "</section>\n");
}
