#include "report/wording/contract.h"
#include "core/text.h"
#include "report/html/sections.h"
#include "report/wording/story.h"

/* months.csv and the workbook have all. */
enum { MOST_MONTHS = 13, MOST_ROWS = 200 };
/* More need small print to fit across a sheet of paper. */
enum { FEW_MONTHS = 6 };

typedef struct {
    const Score *score;
    guint months_missed;
} Row;

static void tell_sites(GString *out, const Result *result) {
    const Contract *contract = &result->contract;
    const guint judged = story_sites_judged(result);
    const guint met = judged - result_sites_missing_target(result);
    guint with_bad_month = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        with_bad_month += score_months_missed(result_site(result, i), contract) > 0;
    }
    if (judged == 0) {
        html_raw(out, story_has_targets(result) ? "<p>" STORY_UNJUDGED "</p>\n" : "");
        return;
    }
    if (result->sites->len == 1) {
        html_add(out, "<p>The site <b>%s</b> its target over the whole period",
                 met > 0 ? "met" : "missed");
    } else {
        html_add(out, "<p><b>%s of %s</b> %s the target over the whole period",
                 number_count(met).text, number_count(judged).text,
                 text_plural(judged, "site met", "sites met"));
    }
    if (contract->months->len > 1 && result->sites->len == 1) {
        html_add(out, ". Months that missed it: <b>%u of %u</b>",
                 score_months_missed(result_site(result, 0), contract), contract->months->len);
    } else if (contract->months->len > 1) {
        html_add(out, ", and <b>%s</b> met it in every month",
                 judged > with_bad_month ? number_count(judged - with_bad_month).text : "none");
    }
    html_raw(out, ".</p>\n");
}

/* Else a site that was dark for days behind its hub would stand here as faultless, unremarked. */
static void tell_uncounted(GString *out, const Result *result) {
    double hours = 0;
    for (TollPart part = 0; part < TOLL_COUNT; part++) {
        hours += story_counts(result, part) ? 0 : result->story.parts[part].hours;
    }
    if (hours > 0) {
        html_add(out,
                 "<p class=\"note\">No figure in this section counts the <a href=\"#toll\">%s "
                 "without service</a> that had no ticket.</p>\n",
                 phrase_hours(hours).text);
    }
}

static void add_sum(GString *out, const char *name, double hours, double availability,
                    double target) {
    html_raw(out, "<tr class=\"sum\">");
    html_name_cell(out, name);
    html_number_cell(out, phrase_hours(hours).text);
    html_number_cell(out, phrase_against(availability, target).text);
    html_raw(out, "</tr>\n");
}

static void tell_hours(GString *out, const Result *result) {
    const char *usual = result->settings->terms.service_hours;
    const guint own = result->contract.sites_with_own_hours;
    if (usual != NULL) {
        html_raw(out, "Service hours are ");
        html_text(out, usual);
        html_raw(out, ". ");
    }
    if (own > 0) {
        html_add(out, "%s %s own service hours. ", number_count(own).text,
                 text_plural(own, "site has its", "sites have their"));
    }
}

static void add_deductions(GString *out, const Result *result) {
    const Score *network = &result->network;
    const Reliability *gross = &network->fit->reliability;
    html_card_begin(out, "From gross to net");
    html_table_begin(out, "", "All sites|#Downtime|#Availability");
    add_sum(out, "Gross", gross->downtime_hours, gross->availability, network->target);
    for (guint i = 0; i < result->contract.rules->len; i++) {
        g_autofree char *name = wording_rule(result, contract_rule(&result->contract, i));
        const double hours = network->sla.uncounted[i] / HOUR;
        html_row_begin(out, name);
        html_add(out, "<td class=\"n\">%s%s</td><td></td></tr>\n", hours > 0 ? "\u2212" : "",
                 hours > 0 ? phrase_hours(hours).text : "none");
    }
    add_sum(out, "Net, which the contract counts", network->sla.whole.downtime / HOUR,
            account_availability(&network->sla.whole), network->target);
    html_table_end(out);
    html_raw(out, "<p class=\"note\">");
    tell_hours(out, result);
    html_add(out,
             "Net availability is out of %s of service. excused.csv lists every outage that a "
             "rule took time off.</p></div>\n",
             phrase_hours(to_hours(network->sla.whole.exposure)).text);
}

static void add_indices(GString *out, const Indices *indices) {
    html_card_begin(out, "For the average user");
    html_table_begin(out, "", "In this period|Index|#Value");
    html_add(out,
             "<tr><td>Interruptions</td><td>SAIFI</td><td class=\"n\">%s</td></tr>\n"
             "<tr><td>Minutes without service</td><td>SAIDI</td><td class=\"n\">%s</td></tr>\n"
             "<tr><td>Minutes per interruption</td><td>CAIDI</td><td class=\"n\">%s</td></tr>\n",
             number_rounded(indices->saifi).text, number_rounded(indices->saidi_minutes).text,
             isnan(indices->caidi_minutes) ? "-" : number_rounded(indices->caidi_minutes).text);
    html_table_end(out);
    html_raw(out, "<p class=\"note\">Gross, but without outages of five minutes or less.</p>"
                  "</div>\n");
}

static guint first_month_shown(const Contract *contract) {
    return contract->months->len - MIN(contract->months->len, MOST_MONTHS);
}

/* A single month is the whole period. */
static guint end_month_shown(const Contract *contract) {
    return contract->months->len > 1 ? contract->months->len : 0;
}

static void add_verdict(GString *out, const Account *account, double target) {
    const bool is_missed = account_budget_hours(account, target) < 0;
    html_raw(out, is_missed ? "<td class=\"n bad\">\u2717\u2009" : "<td class=\"n\">");
    html_raw(out, phrase_against(account_availability(account), target).text);
    html_raw(out, "</td>");
}

static void add_row(GString *out, const Result *result, const Score *score, bool has_targets) {
    const Figures *fit = score->fit;
    g_autofree char *column = g_strdelimit(g_strdup(fit->column), "_", ' ');
    html_raw(out, fit->kind == SCOPE_NETWORK ? "<tr class=\"sum\">" : "<tr>");
    html_noted_cell(out, fit->kind == SCOPE_NETWORK ? "All sites" : fit->name,
                    fit->kind == SCOPE_GROUP ? column : NULL);
    if (has_targets) {
        html_number_cell(out, isnan(score->target) ? "-" : phrase_target(score->target).text);
    }
    if (result_has_terms(result)) {
        html_number_cell(out, phrase_against(fit->reliability.availability, score->target).text);
    }
    add_verdict(out, &score->sla.whole, score->target);
    const Contract *contract = &result->contract;
    for (guint i = first_month_shown(contract); i < end_month_shown(contract); i++) {
        add_verdict(out, &score->sla.months[i], score->target);
    }
    html_raw(out, "</tr>\n");
}

/* The network stands first, and then those that missed the most. */
static int compare_rows(gconstpointer left, gconstpointer right) {
    const Row *a = left;
    const Row *b = right;
    const double orders[] = {(double)b->score->fit->kind - (double)a->score->fit->kind,
                             score_misses_target(b->score) - score_misses_target(a->score),
                             (double)b->months_missed - (double)a->months_missed,
                             fmin(1, account_availability(&a->score->sla.whole)) -
                                 fmin(1, account_availability(&b->score->sla.whole))};
    size_t first = 0;
    while (first + 1 < G_N_ELEMENTS(orders) && orders[first] == 0) {
        first++;
    }
    return (orders[first] > 0) - (orders[first] < 0);
}

static void add_months(GString *out, const Result *result, bool is_of_sites) {
    const Contract *contract = &result->contract;
    g_autoptr(GPtrArray) parties = result_parties(result);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    for (guint i = 0; i < parties->len; i++) {
        const Score *score = g_ptr_array_index(parties, i);
        const Row row = {score, score_months_missed(score, contract)};
        g_array_append_vals(rows, &row, (score->fit->kind == SCOPE_SITE) == is_of_sites ? 1 : 0);
    }
    g_array_sort(rows, compare_rows);
    g_autoptr(GString) headers = g_string_new(is_of_sites ? "Site" : "Group");
    const bool has_targets = story_sites_judged(result) > 0;
    g_string_append(headers, has_targets ? "|#Target" : "");
    g_string_append(headers, result_has_terms(result) ? "|#Gross|#Net" : "|#Period");
    for (guint i = first_month_shown(contract); i < end_month_shown(contract); i++) {
        const Month *month = contract_month(contract, i);
        g_string_append_printf(headers, "|#%s%s", month->name, month->is_partial ? " (part)" : "");
    }
    const char *others = rows->len > 1 ? "The network and its groups" : "The network";
    html_add(out, "<div class=\"months%s\"><h3>%s%s</h3>\n",
             contract->months->len <= FEW_MONTHS ? " few" : "", is_of_sites ? "Sites" : others,
             end_month_shown(contract) > 0 ? ", month by month" : "");
    html_table_begin(out, "", headers->str);
    for (guint i = 0; i < MIN(rows->len, MOST_ROWS); i++) {
        add_row(out, result, g_array_index(rows, Row, i).score, has_targets);
    }
    html_table_end(out);
    if (rows->len > MOST_ROWS) {
        html_add(out, "<p class=\"note\">The worst %d of %s.</p>", MOST_ROWS,
                 number_count(rows->len).text);
    }
    html_raw(out, "</div>\n");
}

static void add_legend(GString *out, const Result *result) {
    const Contract *contract = &result->contract;
    html_raw(out, "<p class=\"note\">The worst stand first. ");
    html_raw(out, story_sites_judged(result) > 0 ? "\u2717 marks a missed target. " : "");
    if (end_month_shown(contract) > 0) {
        html_raw(out, result_has_terms(result) ? "Months are net. " : "");
    } else if (contract_month(contract, 0)->is_partial) {
        html_add(out, "The period is only a part of the month %s. ",
                 contract_month(contract, 0)->name);
    }
    if (first_month_shown(contract) > 0) {
        html_add(out, "These are the last %d of %u months. ", MOST_MONTHS, contract->months->len);
    }
    html_raw(out, "<span class=\"on-screen\">A long table scrolls. </span><span class=\"on-paper\">"
                  "On paper a table has its first 15 rows, and up to 40 with a miss. </span>"
                  "months.csv and report.xlsx have every site, group and month.</p>\n");
}

void section_contract(GString *out, const Result *result) {
    html_add(out, "<section id=\"contract\">\n<h2>%s</h2>\n",
             story_has_targets(result) ? "Was the contract met?"
                                       : "Availability, with no target to judge it by");
    tell_sites(out, result);
    tell_uncounted(out, result);
    html_raw(out, "<div class=\"pair\">\n");
    if (result_has_terms(result)) {
        add_deductions(out, result);
    }
    if (!isnan(result->contract.indices.saifi)) {
        add_indices(out, &result->contract.indices);
    }
    html_raw(out, "</div>\n");
    if (result->sites->len > 1) {
        add_months(out, result, false);
    }
    add_months(out, result, true);
    add_legend(out, result);
    html_raw(out, "</section>\n");
}
