#include "report/html/parts.h"
#include "report/html/sections.h"
#include "report/wording/story.h"
#include "report/wording/wording.h"

enum { TOP_PARTS = 8, MOST_GROUP_TABLES = 8 };

static void add_part(GString *out, const Result *result, const Score *score, double largest) {
    const double whole = result_cost(result, &result->network);
    html_row_begin(out, phrase_label(score->fit->name));
    html_share_cell(out, result_cost(result, score) / whole, largest / whole);
    html_owned_cell(out, wording_cost(result, result_cost(result, score)));
    html_number_cell(out, number_count(score->fit->reliability.failures).text);
    html_number_cell(out, phrase_hours(score->fit->reliability.mttr_hours).text);
    if (result_has_depths(result)) {
        html_owned_cell(out,
                        phrase_rough_percent(reliability_mean_depth(&score->fit->reliability)));
    }
    html_raw(out, "</tr>\n");
}

static int compare_costliest_first(gconstpointer left, gconstpointer right, gpointer result) {
    const double a = fmax(0, result_cost(result, left));
    const double b = fmax(0, result_cost(result, right));
    return (a < b) - (a > b);
}

/* Scores are ranked by their average loss, and these tables by what was in fact lost. */
static void add_parts(GString *out, const Result *result, const char *name, const Score *all,
                      guint count) {
    g_autofree Score *scores = g_memdup2(all, count * sizeof *all);
    g_qsort_with_data(scores, (int)count, sizeof *scores, compare_costliest_first,
                      (gpointer)result);
    g_autofree char *words = g_strdelimit(g_strdup(name), "_|#", ' ');
    html_raw(out, "<div class=\"card\"><h3>By ");
    html_text(out, words);
    html_raw(out, "</h3>\n");
    words[0] = g_ascii_toupper(words[0]);
    g_autofree char *headers = g_strdup_printf("%s|Share|#%s|#Failures|#MTTR%s", words,
                                               result_lead(result) != NULL ? "Lost" : "Downtime",
                                               result_has_depths(result) ? "|#Depth" : "");
    html_table_begin(out, "", headers);
    double rest = 0;
    guint shown = 0;
    for (guint i = 0; i < count; i++) {
        const bool has_failed =
            scores[i].fit->reliability.downtime_hours > 0 || scores[i].fit->kind != SCOPE_SITE;
        if (shown < TOP_PARTS && has_failed) {
            add_part(out, result, &scores[i], result_cost(result, scores));
            shown++;
        } else {
            rest += fmax(0, result_cost(result, &scores[i]));
        }
    }
    html_table_end(out);
    if (rest > 0) {
        g_autofree char *share = phrase_rough_percent(rest / result_cost(result, &result->network));
        html_add(out, "<p class=\"note\">And %s more, with %s.</p>",
                 number_count(count - shown).text, share);
    }
    html_raw(out, "</div>\n");
}

static void add_metrics(GString *out, const Result *result) {
    html_raw(out, "<h3>By metric</h3>\n");
    html_table_begin(out, "", "Metric|#Demand|#Average loss|#95% interval|#Share of demand|#Lost");
    for (guint i = 0; i < result->metrics->len; i++) {
        const Metric *metric = metrics_at(result->metrics, i);
        const MetricScore *score = &result->network.metrics[i];
        g_autofree char *unit = phrase_rate_unit(metric);
        html_row_begin(out, metric->name);
        html_owned_cell(out, phrase_rate(metric, score->mean));
        html_owned_cell(out, phrase_rate(metric, score->loss));
        html_owned_cell(out, phrase_range(result->network.fit->metrics[i].loss, unit));
        html_number_cell(out, phrase_percent(score->loss_fraction).text);
        html_owned_cell(out, phrase_amount(metric, score->lost));
        html_raw(out, "</tr>\n");
    }
    html_table_end(out);
}

/* Causes, sites and the columns of --by are open; groups and severities are a click away. */
static void add_breakdowns(GString *out, GString *folded, const Result *result) {
    if (result->sites->len > 1) {
        add_parts(out, result, "site", result_site(result, 0), result->sites->len);
    }
    guint groups = 0;
    for (guint first = 0, end = 0; first < result->breakdowns->len; first = end) {
        end = result_breakdown_end(result, first);
        const Score *scores = result_breakdown(result, first);
        const ScopeKind kind = scores->fit->kind;
        if (kind == SCOPE_DETAIL ||
            (end - first > 1 && (kind != SCOPE_GROUP || groups++ < MOST_GROUP_TABLES))) {
            add_parts(kind == SCOPE_CAUSE || kind == SCOPE_DETAIL ? out : folded, result,
                      scores->fit->column[0] != '\0' ? scores->fit->column : SCOPE_NAMES[kind],
                      scores, end - first);
        }
    }
}

void section_loss(GString *out, const Result *result) {
    g_autoptr(GString) folded = g_string_new(NULL);
    html_raw(out, "<section id=\"loss\">\n<h2>Where the loss comes from</h2>\n");
    if (result_cost(result, &result->network) > 0) {
        if (story_has_parts(result)) {
            g_autofree char *cost = wording_cost(result, result_cost(result, &result->network));
            html_add(out,
                     "<p class=\"note\">This divides the %s that the availability counts, by the "
                     "site and the cause on each outage's own record.</p>\n",
                     cost);
        }
        part_timeline(out, result);
        part_heat_map(out, result);
        html_raw(out, "<div class=\"pair\">\n");
        html_raw(folded, "<div class=\"pair\">\n");
        add_breakdowns(out, folded, result);
        html_raw(out, "</div>\n");
        html_raw(folded, "</div>\n");
        part_major_days(out, result);
        part_week(folded, result);
    } else if (result->costliest.count == 0) {
        html_raw(out, "<p>No outage was recorded in this period.</p>\n");
    }
    if (result->metrics->len > 0) {
        add_metrics(folded, result);
    }
    html_fold(out, "More ways to divide the loss", folded);
    html_raw(out, "</section>\n");
}
