#include "core/text.h"
#include "report/html/parts.h"
#include "report/html/sections.h"
#include "report/wording/foresight.h"
#include "report/wording/wording.h"

enum { LISTED_IMPROVEMENTS = 15 };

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
        html_raw(out, "<tr>");
        html_name_cell(out, name);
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

void section_outlook(GString *out, const Result *result) {
    html_raw(out, "<section id=\"outlook\">\n<h2>Outlook</h2>\n");
    add_forecast(out, result);
    if (result->improvements->len > 0) {
        html_raw(out, "<div class=\"card\" id=\"fixes\"><h3>Improvements</h3>\n");
        part_savings(out, result, LISTED_IMPROVEMENTS);
        html_raw(out, "<p class=\"note\">");
        part_savings_basis(out, result);
        html_add(out, "%s ", wording_savings_assumptions(result));
        g_autofree char *freaks = foresight_freaks(result);
        g_autofree char *printable = text_printable(freaks != NULL ? freaks : "");
        html_add(out, "%s</p></div>\n", printable);
    }
    html_raw(out, "</section>\n");
}
