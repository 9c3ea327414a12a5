#include "report/html/parts.h"
#include "report/html/sections.h"
#include "report/wording/foresight.h"
#include "report/wording/story.h"
#include "report/wording/wording.h"

enum { LISTED_UPGRADES = 5 };

static void add_forecast(GString *out, const Result *result) {
    const Figures *network = result->network.fit;
    html_add(out, "<div class=\"card\"><h3>The next %s</h3>\n",
             phrase_period(result->summary.horizon).text);
    if (isnan(network->forecast_downtime.interval.low)) {
        html_raw(out, "<p>Too few outages have ended to make a forecast.</p></div>\n");
        return;
    }
    html_table_begin(out, "", "At the recent rate|#Expected|#95% interval");
    html_raw(out, "<tr><td>Failures</td>");
    html_number_cell(out, number_rounded(network->forecast_failures.value).text);
    html_owned_cell(out, phrase_count_range(network->forecast_failures.interval));
    html_raw(out, "</tr>\n<tr><td>Downtime</td>");
    html_number_cell(out, phrase_hours(network->forecast_downtime.value).text);
    html_owned_cell(out, phrase_hours_range(network->forecast_downtime.interval));
    html_raw(out, "</tr>\n");
    for (guint i = 0; i < result->metrics->len; i++) {
        const Metric *metric = metrics_at(result->metrics, i);
        g_autofree char *name = g_strconcat(metric->name, " lost", NULL);
        g_autofree char *unit = phrase_amount_unit(metric);
        html_row_begin(out, name);
        html_owned_cell(out, phrase_amount(metric, network->metrics[i].forecast_lost.value));
        html_owned_cell(out, phrase_range(network->metrics[i].forecast_lost.interval, unit));
        html_raw(out, "</tr>\n");
    }
    html_table_end(out);
    html_raw(out,
             "<p class=\"note\">The intervals allow for chance, for drift in the rate, and for "
             "the outages that are still open. See <a href=\"#backtests\">how earlier "
             "forecasts did</a>.</p></div>\n");
}

static void add_upgrade(GString *out, const Result *result, const Improvement *improvement) {
    const double hours = to_hours(result->summary.horizon);
    g_autofree char *text = wording_improvement(improvement);
    html_row_begin(out, text);
    html_owned_cell(out, wording_cost(result, improvement->saving * hours));
    if (!isnan(result->network.money)) {
        html_owned_cell(out, phrase_money(result->settings->currency,
                                          result_money(result, improvement->saved) * hours));
    }
    html_raw(out, "</tr>\n");
}

/* A whole cause is nowhere to send anybody, and stands under where the loss comes from. */
static void add_upgrades(GString *out, const Result *result) {
    g_autoptr(GString) rows = g_string_new(NULL);
    for (guint i = 0, shown = 0; i < result->improvements->len && shown < LISTED_UPGRADES; i++) {
        const Improvement *improvement = &g_array_index(result->improvements, Improvement, i);
        if (improvement->action != ACTION_REMOVE_CAUSE) {
            add_upgrade(rows, result, improvement);
            shown++;
        }
    }
    if (rows->len == 0) {
        return;
    }
    const NumberText horizon = phrase_period(result->summary.horizon);
    g_autofree char *headers = g_strdup_printf("Change|#Saves in %s%s", horizon.text,
                                               isnan(result->network.money) ? "" : "|#Worth");
    g_autofree char *whole =
        wording_cost(result, result->expected_cost * to_hours(result->summary.horizon));
    html_card_begin(out, "Spare equipment and faster repairs");
    html_table_begin(out, "", headers);
    html_raw(out, rows->str);
    html_table_end(out);
    html_add(out, "<p class=\"note\">Savings are out of %s in %s", whole, horizon.text);
    html_raw(out,
             result->service != NULL
                 ? ", which unlike the forecast counts <a href=\"#topology\">failures upstream</a>."
                 : ", if the sites in service go on as they are.");
    html_add(
        out,
        "</p><details><summary>Assumptions</summary><p class=\"note\">%s</p></details></div>\n",
        wording_savings_assumptions(result));
}

void section_outlook(GString *out, const Result *result) {
    html_raw(out, "<section id=\"outlook\">\n<h2>What to expect, and what else to do</h2>\n"
                  "<p class=\"note\">Forecasts and savings come from a model. Each saving stands "
                  "alone, and ignores what the work costs.</p>\n<div class=\"pair\">\n");
    add_forecast(out, result);
    add_upgrades(out, result);
    html_raw(out, "</div>\n");
    if (result->story.advice_count > TOP_ADVICE) {
        html_raw(out, "<details><summary>Where to send somebody next</summary>\n");
        html_add(out, "<p class=\"note\" id=\"fixes\">Savings are in another %s.</p>\n",
                 phrase_period(span_length(result->summary.window)).text);
        part_advice(out, result, TOP_ADVICE, MOST_ADVICE);
        html_raw(out, "</details>\n");
    }
    g_autofree char *freaks = foresight_freaks(result);
    if (freaks != NULL) {
        html_paragraph(out, "note", freaks);
    }
    html_raw(out, "</section>\n");
}
