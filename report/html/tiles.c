#include "report/html/parts.h"
#include "report/wording/story.h"

#include <string.h>

typedef struct {
    const char *label;
    const char *value;
    const char *detail;
    double now;
    double before; /* NaN if there is nothing to compare with */
    const char *before_text;
    bool is_more_better;
} Tile;

static void add_change(GString *out, Tile tile) {
    if (isnan(tile.now) || isnan(tile.before)) {
        return;
    }
    if (strcmp(tile.value, tile.before_text) == 0) {
        html_raw(out, "<p class=\"change\">= as before</p>");
        return;
    }
    const bool is_better = (tile.now > tile.before) == tile.is_more_better;
    html_add(out, "<p class=\"change %s\">%s %s: was <span>%s</span></p>",
             is_better ? "good" : "bad", tile.now > tile.before ? "\u25b2" : "\u25bc",
             is_better ? "better" : "worse", tile.before_text);
}

static void add_tile(GString *out, Tile tile) {
    html_add(out, "<div class=\"tile\"><h3>%s</h3><p class=\"value\">", tile.label);
    g_auto(GStrv) parts = g_strsplit(tile.value, " ", 2);
    html_text(out, parts[0]);
    html_raw(out, " <span>");
    html_text(out, parts[1] != NULL ? parts[1] : "");
    html_raw(out, "</span></p><p>");
    html_prose(out, tile.detail);
    html_raw(out, "</p>");
    add_change(out, tile);
    html_raw(out, "</div>\n");
}

static void add_availability(GString *out, const Result *result, double known) {
    const Score *network = &result->network;
    const double budget = score_budget_hours(network);
    const double now = network->fit->reliability.availability;
    const double before = known * headline_availability(&result->previous);
    g_autofree char *detail =
        isnan(budget)
            ? g_strdup_printf("%s of downtime",
                              phrase_hours(network->fit->reliability.downtime_hours).text)
            : g_strdup_printf("%s %s %s", budget < 0 ? "\u2717" : "\u2713",
                              phrase_hours(fabs(budget)).text,
                              budget < 0 ? "over the downtime budget" : "of downtime budget left");
    /* The budget is of the net figure, and beside the gross one alone it would seem wrong. */
    g_autofree char *by_contract = g_strdup_printf(
        "gross; %s by the contract, %s",
        phrase_against(account_availability(&network->sla.whole), network->target).text, detail);
    add_tile(out, (Tile){"Availability", phrase_against(now, network->target).text,
                         result_has_terms(result) && !isnan(budget) ? by_contract : detail, now,
                         before, phrase_against(before, network->target).text, true});
}

static bool counts_users(const Metric *metric) {
    return metric->kind == METRIC_LEVEL && strcmp(metric->unit, "users") == 0;
}

static void add_metric(GString *out, const Result *result, guint index) {
    const Metric *metric = metrics_at(result->metrics, index);
    const double now = result->network.metrics[index].lost;
    const double then = result->previous.metrics[index].lost;
    if (isnan(now)) {
        return;
    }
    g_autofree char *value = phrase_amount(metric, now);
    g_autofree char *before_text = phrase_amount(metric, then);
    add_tile(out, (Tile){counts_users(metric) ? "Users' time lost" : "Traffic lost", value,
                         story_basis(result), now, then, before_text, false});
}

/* The lead metric, and the best that counts users. The others are in the loss section. */
static void add_metrics(GString *out, const Result *result) {
    const Metric *lead = result_lead(result);
    if (lead == NULL) {
        return;
    }
    add_metric(out, result, (guint)result->summary.lead_metric);
    const int users = metrics_find_lead(result->metrics, "users");
    if (users >= 0 && !counts_users(lead)) {
        add_metric(out, result, (guint)users);
    }
}

static void add_time(GString *out, Tile tile, Interval interval, const char *meaning,
                     const char *lack) {
    g_autofree char *range = phrase_hours_range(interval);
    g_autofree char *detail =
        isnan(interval.low)
            ? g_strdup(isnan(tile.now) ? lack : meaning)
            : g_strdup_printf("%s; likely %s", isnan(tile.now) ? lack : meaning, range);
    const NumberText now = phrase_hours(tile.now);
    const NumberText before = phrase_hours(tile.before);
    add_tile(out, (Tile){tile.label, isnan(tile.now) ? "unknown" : now.text, detail, tile.now,
                         tile.before, before.text, tile.is_more_better});
}

static void add_note(GString *out, const Result *result) {
    const Reliability *network = &result->network.fit->reliability;
    html_raw(out, "<p class=\"note\">");
    if (result_has_depths(result)) {
        g_autofree char *depth = phrase_rough_percent(reliability_mean_depth(network));
        html_add(out,
                 "The counted outages lasted %s and took %s of a site on average, which counts as "
                 "%s down. ",
                 phrase_hours(network->impaired_hours).text, depth,
                 phrase_hours(network->downtime_hours).text);
    }
    if (headline_exists(&result->previous)) {
        g_autofree char *window = phrase_window(result->zone, result->previous.window);
        html_add(out, "Compared with %s. ", window);
    } else {
        html_raw(out, "No earlier period can be compared. ");
    }
    html_raw(out, "Ranges are 95% intervals.</p>\n");
}

void part_tiles(GString *out, const Result *result) {
    const Figures *network = result->network.fit;
    const Reliability *now = &network->reliability;
    const Headline *before = &result->previous;
    const double known = headline_exists(before) ? 1 : NAN;
    html_raw(out, "<div class=\"tiles\">\n");
    add_availability(out, result, known);
    add_metrics(out, result);
    if (!isnan(result->network.money)) {
        const double then = result_headline_money(result, before);
        g_autofree char *value = phrase_money(result->settings->currency, result->network.money);
        g_autofree char *before_text = phrase_money(result->settings->currency, then);
        g_autofree char *detail = g_strconcat(story_basis(result), ", at the given prices", NULL);
        add_tile(out,
                 (Tile){"Cost", value, detail, result->network.money, then, before_text, false});
    }
    g_autofree char *pace = g_strdup_printf(
        "%s a day", number_rounded(24 * (double)now->failures / result_window_hours(result)).text);
    add_tile(out,
             (Tile){"Failures", number_count(now->failures).text, pace, (double)now->failures,
                    known * (double)before->failures, number_count(before->failures).text, false});
    add_time(out,
             (Tile){"Between failures", .now = now->mtbf_hours, .before = headline_mtbf(before),
                    .is_more_better = true},
             figures_mtbf_interval(network), "a site's MTBF", "no failure");
    add_time(out, (Tile){"Time to repair", .now = now->mttr_hours, .before = headline_mttr(before)},
             network->mttr, "MTTR", "no outage ended");
    html_raw(out, "</div>\n");
    add_note(out, result);
}
