#include "report/html/parts.h"
#include "report/wording/wording.h"

static void add_improvement(GString *out, const Result *result, const Improvement *improvement) {
    const double hours = to_hours(result->summary.horizon);
    const int lead = result->summary.lead_metric;
    const double whole = result->expected_cost;
    g_autofree char *text = wording_improvement(improvement);
    html_raw(out, "<tr>");
    html_name_cell(out, text);
    html_owned_cell(out, wording_cost(result, improvement->saving * hours));
    if (!isnan(result->network.money)) {
        html_owned_cell(out, phrase_money(result->settings->currency,
                                          result_money(result, improvement->saved) * hours));
    }
    if (lead >= 0) {
        html_number_cell(out, phrase_hours(improvement->downtime_saved * hours).text);
    }
    html_share_cell(out, improvement->saving / whole,
                    g_array_index(result->improvements, Improvement, 0).saving / whole);
    html_raw(out, "</tr>\n");
}

void part_savings(GString *out, const Result *result, guint count) {
    const bool has_lead = result_lead(result) != NULL;
    g_autofree char *headers = g_strdup_printf(
        "Change|#Saves in %s%s%s|Share of the %s", phrase_period(result->summary.horizon).text,
        isnan(result->network.money) ? "" : "|#Worth", has_lead ? "|#Downtime" : "",
        has_lead ? "loss" : "downtime");
    html_table_begin(out, "class=\"fixes\"", headers);
    for (guint i = 0; i < MIN(count, result->improvements->len); i++) {
        add_improvement(out, result, &g_array_index(result->improvements, Improvement, i));
    }
    html_table_end(out);
}

void part_savings_basis(GString *out, const Result *result) {
    g_autofree char *whole =
        wording_cost(result, result->expected_cost * to_hours(result->summary.horizon));
    html_add(out, "Savings are out of %s in %s", whole,
             phrase_period(result->summary.horizon).text);
    html_raw(out, result->service != NULL
                      ? ", which counts <a href=\"#topology\">failures upstream</a>. "
                      : ", if the sites in service go on as they are. ");
}
