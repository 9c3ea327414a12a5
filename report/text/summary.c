#include "core/text.h"
#include "report/format/phrases.h"
#include "report/format/text_table.h"
#include "report/renderers.h"
#include "report/wording/contract.h"
#include "report/wording/story.h"
#include "report/wording/wording.h"

#include <math.h>

enum { WORST_SITES = 5, MOST_METRICS = 4, LABEL_WIDTH = 13, LONGEST_NAME = 32 };

static void append_line(GString *text, const char *label, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

static void append_line(GString *text, const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *printable = text_printable(line);
    g_string_append_printf(text, "  %-*s %s\n", LABEL_WIDTH, label, printable);
}

static void append_reliability(GString *text, const Figures *network, double target) {
    const Reliability *fit = &network->reliability;
    if (isnan(fit->availability)) {
        append_line(text, "Availability", "unknown");
        return;
    }
    append_line(text, "Availability", "%s, with %s of downtime in %s %s",
                phrase_against(fit->availability, target).text,
                phrase_hours(fit->downtime_hours).text, number_count(fit->failures).text,
                text_plural(fit->failures, "failure", "failures"));
    if (fit->failures == 0) {
        append_line(text, "MTBF", "over %s per site (no failure seen)",
                    phrase_hours(fit->mtbf_low).text);
    } else {
        g_autofree char *interval = phrase_hours_range(figures_mtbf_interval(network));
        append_line(text, "MTBF", "%s per site (%s)", phrase_hours(fit->mtbf_hours).text, interval);
    }
    g_autofree char *interval = phrase_hours_range(network->mttr);
    if (isnan(network->mttr.low)) {
        append_line(text, "MTTR", "%s",
                    fit->repairs > 0 ? phrase_hours(fit->mttr_hours).text
                                     : "unknown: no outage ended");
    } else {
        append_line(text, "MTTR", "%s (%s)", phrase_hours(fit->mttr_hours).text, interval);
    }
}

static void append_depth(GString *text, const Reliability *fit) {
    g_autofree char *depth = phrase_rough_percent(reliability_mean_depth(fit));
    append_line(text, "Depth", "%s of a site on average, over the %s that outages lasted", depth,
                phrase_hours(fit->impaired_hours).text);
}

static void append_forecast(GString *text, const Result *result) {
    const Figures *network = result->network.fit;
    if (!isnan(network->forecast_downtime.interval.low)) {
        g_autofree char *label =
            g_strconcat("Next ", phrase_period(result->summary.horizon).text, NULL);
        g_autofree char *downtime = phrase_hours_range(network->forecast_downtime.interval);
        g_autofree char *failures = phrase_count_range(network->forecast_failures.interval);
        append_line(text, label, "%s failures, and %s of downtime", failures, downtime);
    }
}

static void append_contract(GString *text, const Result *result) {
    const Account *account = &result->network.sla.whole;
    if (isnan(account_availability(account))) {
        append_line(text, "Contract", "unknown: no service hours in the window");
        return;
    }
    bool has_holidays = false;
    for (guint i = 0; i < result->contract.rules->len; i++) {
        has_holidays |= contract_rule(&result->contract, i)->kind == RULE_HOLIDAY;
    }
    append_line(text, "Contract", "%s, with %s counted, %s outside service hours%s and %s excused",
                phrase_against(account_availability(account), result->network.target).text,
                phrase_hours(account->downtime / HOUR).text,
                phrase_hours(account->outside / HOUR).text, has_holidays ? " or on holidays," : "",
                phrase_hours(account->excused / HOUR).text);
}

static void append_target(GString *text, const Result *result) {
    const double budget = score_budget_hours(&result->network);
    const guint missing = result_sites_missing_target(result);
    g_autofree char *sites = g_strdup_printf("%s %s below target", number_count(missing).text,
                                             text_plural(missing, "site", "sites"));
    if (!isnan(budget)) {
        append_line(text, "Target", "%s %s, with %s of downtime %s; %s",
                    phrase_target(result->network.target).text, budget < 0 ? "missed" : "met",
                    phrase_hours(fabs(budget)).text, budget < 0 ? "too much" : "to spare", sites);
    } else if (story_sites_judged(result) > 0) {
        append_line(text, "Target", "%s", sites);
    }
}

static void append_losses(GString *text, const Result *result) {
    if (result->metrics->len == 0) {
        append_line(text, "Loss", "unknown without traffic");
    }
    for (guint i = 0; i < MIN(result->metrics->len, MOST_METRICS); i++) {
        const Metric *metric = metrics_at(result->metrics, i);
        const double lost = result->network.metrics[i].lost;
        g_autofree char *amount = phrase_amount(metric, lost);
        append_line(text, i == 0 ? "Loss" : "", "%s: %s", metric->name,
                    isnan(lost) ? "unknown" : amount);
    }
    if (result->metrics->len > MOST_METRICS) {
        append_line(text, "", "and %u more in the report", result->metrics->len - MOST_METRICS);
    }
    if (!isnan(result->network.money)) {
        g_autofree char *money = phrase_money(result->settings->currency, result->network.money);
        append_line(text, "Cost", "%s", money);
    }
}

static void append_toll(GString *text, const Result *result, const char *label, Toll toll,
                        const char *name, const char *remark) {
    g_autofree char *cost = wording_cost(result, toll.cost);
    const bool has_loss = result_lead(result) != NULL && !isnan(toll.cost);
    append_line(text, label, "%s%s%s %s%s", phrase_hours(toll.hours).text, has_loss ? " and " : "",
                has_loss ? cost : "", name, remark);
}

static void append_parts(GString *text, const Result *result) {
    append_toll(text, result, "In all", result->story.whole, "were lost:", "");
    for (TollPart part = 0; part < TOLL_COUNT; part++) {
        if (result->story.parts[part].hours > 0) {
            append_toll(text, result, "", result->story.parts[part], story_part(part),
                        story_counts(result, part) ? " (counted above)" : "");
        }
    }
}

static void append_advice(GString *text, const Result *result) {
    if (result->story.advice_count > 0) {
        g_string_append_printf(text, "\nWhat to do first, and the likely saving in another %s\n",
                               phrase_period(span_length(result->summary.window)).text);
    }
    for (guint i = 0; i < MIN(result->story.advice_count, TOP_ADVICE); i++) {
        const Trouble *trouble = &result->story.advice[i];
        g_autofree char *name = story_trouble(trouble);
        g_autofree char *saving = story_saving(result, trouble);
        g_autofree char *lost = wording_cost(result, trouble_toll(trouble).cost);
        g_autofree char *amounts = g_strdup_printf("%s, of %s lost", saving, lost);
        g_autofree char *safe = text_printable(amounts);
        g_autofree char *evidence = story_evidence(trouble);
        g_string_append_printf(text, "  %s: %s\n    %s\n", name, safe, evidence);
    }
}

static void append_average_loss(GString *text, const Result *result) {
    const Metric *lead = result_lead(result);
    const MetricScore *score =
        lead != NULL ? &result->network.metrics[result->summary.lead_metric] : NULL;
    if (score != NULL && !isnan(score->loss)) {
        g_autofree char *loss = phrase_rate(lead, score->loss);
        append_line(text, "Average loss", "%s: %s in the long run (%s of demand)", lead->name, loss,
                    phrase_percent(score->loss_fraction).text);
    }
}

static void append_service(GString *text, const Result *result) {
    const NetworkService *service = result->service;
    const int lead = result->summary.lead_metric;
    append_line(text, "Service", "%s%s, modelled with failures upstream",
                service->is_exact ? "" : "about ", phrase_percent(service->availability).text);
    if (lead >= 0 && !isnan(service->losses[lead])) {
        g_autofree char *loss = phrase_rate(result_lead(result), service->losses[lead]);
        append_line(text, "", "%s: %s lost on average", result_lead(result)->name, loss);
    }
    if (service->cost > 0) {
        g_autofree char *blame = wording_blame(service);
        append_line(text, "Blame", "%s", blame);
    }
    const GArray *weak = service->weak_sites;
    if (weak->len > 0) {
        const WeakPoint *worst = &g_array_index(weak, WeakPoint, 0);
        g_autofree char *name = text_shorten(worst->name, LONGEST_NAME);
        append_line(
            text, "Weak points", "%s single %s of failure; the worst is %s, with %s %s behind it",
            number_count(weak->len).text, text_plural(weak->len, "point", "points"), name,
            number_count(worst->dependents).text, text_plural(worst->dependents, "site", "sites"));
    }
}

static void add_site(TextTable *table, const Result *result, const Score *site) {
    const Reliability *fit = &site->fit->reliability;
    text_table_add(table, site->fit->name);
    text_table_add(table, phrase_against(fit->availability, site->target).text);
    text_table_add(table, number_count(fit->failures).text);
    text_table_add(table, phrase_hours(fit->downtime_hours).text);
    text_table_add(table, phrase_hours(fit->mttr_hours).text);
    if (result->summary.lead_metric >= 0) {
        const Metric *metric = metrics_at(result->metrics, (guint)result->summary.lead_metric);
        g_autofree char *lost =
            phrase_amount(metric, site->metrics[result->summary.lead_metric].lost);
        text_table_add(table, lost);
    }
}

static int costliest_first(gconstpointer left, gconstpointer right, gpointer result) {
    const double a = fmax(0, result_cost(result, *(const Score *const *)left));
    const double b = fmax(0, result_cost(result, *(const Score *const *)right));
    return (a < b) - (a > b);
}

static void append_worst_sites(GString *text, const Result *result) {
    static const char *const HEADERS[] = {"Worst sites", "Availability", "Failures",
                                          "Downtime",    "MTTR",         "Lost"};
    const guint columns = G_N_ELEMENTS(HEADERS) - (result->summary.lead_metric < 0 ? 1 : 0);
    g_autoptr(TextTable) table = text_table_new(columns);
    for (guint i = 0; i < columns; i++) {
        text_table_add(table, HEADERS[i]);
    }
    g_autoptr(GPtrArray) failed = g_ptr_array_new();
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        if (site->fit->reliability.failures > 0 || site->fit->reliability.downtime_hours > 0) {
            g_ptr_array_add(failed, (gpointer)site);
        }
    }
    g_ptr_array_sort_with_data(failed, costliest_first, (gpointer)result);
    for (guint i = 0; i < MIN(failed->len, WORST_SITES); i++) {
        add_site(table, result, g_ptr_array_index(failed, i));
    }
    if (failed->len > 0) {
        g_string_append_c(text, '\n');
        text_table_append_to(table, text);
    }
}

static void append_expectations(GString *text, const Result *result) {
    g_autoptr(GString) lines = g_string_new(NULL);
    append_forecast(lines, result);
    append_average_loss(lines, result);
    if (result->service != NULL) {
        append_service(lines, result);
    }
    if (lines->len > 0) {
        g_string_append_printf(text, "\nWhat the model expects\n%s", lines->str);
    }
}

char *render_summary(const Result *result) {
    const Span window = result->summary.window;
    GString *text = g_string_new(NULL);
    g_string_append_printf(
        text, "%s %s, from %s until %s (%s); ranges are 95%% intervals\n\n",
        number_count(result->sites->len).text, text_plural(result->sites->len, "site", "sites"),
        zone_format(result->zone, window.start, TIME_BRIEF).text,
        zone_format(result->zone, window.end, TIME_BRIEF).text, result->summary.timezone);
    append_reliability(text, result->network.fit, result->network.target);
    if (result_has_depths(result)) {
        append_depth(text, &result->network.fit->reliability);
    }
    const bool has_tickets = result_is_scored(result);
    if (has_tickets && result_has_terms(result)) {
        append_contract(text, result);
    }
    append_target(text, result);
    append_losses(text, result);
    if (has_tickets && story_has_parts(result)) {
        append_parts(text, result);
    }
    if (has_tickets) {
        g_autofree char *last_day = wording_last_day(result);
        append_line(text, "Last day", "%s", last_day);
    }
    append_worst_sites(text, result);
    if (has_tickets) {
        append_advice(text, result);
    }
    append_expectations(text, result);
    return g_string_free(text, FALSE);
}
