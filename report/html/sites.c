#include "core/text.h"
#include "report/html/sections.h"
#include "report/html/site_details.h"

/* More rows would make the page slow to open and too large to mail. */
enum { LONG_TABLE = 300, MOST_SITES = 1500, MOST_GROUPS_SHOWN = 4 };

/* `key` is what the column sorts by. */
static void add_figure(GString *out, double key, const char *value, const char *below) {
    html_raw(out, "<td class=\"n\"");
    if (!isnan(key)) {
        g_string_append_printf(out, " data-key=\"%.12g\"", key);
    }
    html_raw(out, ">");
    html_text(out, value);
    if (below != NULL && !g_str_equal(below, "-")) {
        html_raw(out, "<small>");
        html_text(out, below);
        html_raw(out, "</small>");
    }
    html_raw(out, "</td>");
}

static void add_name(GString *out, const Result *result, const Score *site) {
    html_raw(out, "<td class=\"name\"><b>");
    html_text(out, site->fit->name);
    html_raw(out, "</b><small>");
    for (guint i = 0, shown = 0; i < result->group_names->len && shown < MOST_GROUPS_SHOWN; i++) {
        if (site->groups[i] != NULL) {
            html_raw(out, shown++ > 0 ? " \u00b7 " : "");
            html_text(out, site->groups[i]);
        }
    }
    html_raw(out, "</small></td>");
}

static void add_downtime(GString *out, const Reliability *fit) {
    g_autofree char *depth = phrase_rough_percent(reliability_mean_depth(fit));
    g_autofree char *basis =
        g_strdup_printf("%s of %s", depth, phrase_hours(fit->impaired_hours).text);
    add_figure(out, fit->downtime_hours, phrase_hours(fit->downtime_hours).text,
               reliability_is_partial(fit) ? basis : NULL);
}

static void add_row(GString *out, const Result *result, guint index) {
    const Score *site = result_site(result, index);
    const Reliability *fit = &site->fit->reliability;
    const bool misses = score_misses_target(site);
    g_autofree char *miss = g_strdup_printf("\u2717 below %s", phrase_target(site->target).text);
    /* Else a site that the contract's rules save would seem to be wrongly left unmarked. */
    const double net = account_availability(&site->sla.whole);
    g_autofree char *by_contract =
        fabs(net - fit->availability) > 1e-12
            ? g_strdup_printf("contract %s%s%s", phrase_against(net, site->target).text,
                              misses ? " " : "", misses ? miss : "")
            : g_strdup(misses ? miss : NULL);
    g_autofree char *mtbf = phrase_hours_range(figures_mtbf_interval(site->fit));
    g_autofree char *mttr = phrase_hours_range(site->fit->mttr);
    g_string_append_printf(out, "<tr data-site=\"%u\"%s>", index, misses ? " class=\"miss\"" : "");
    add_name(out, result, site);
    add_figure(out, fit->availability, phrase_against(fit->availability, site->target).text,
               by_contract);
    const Metric *lead = result_lead(result);
    if (lead != NULL) {
        const MetricScore *score = &site->metrics[result->summary.lead_metric];
        g_autofree char *loss = phrase_rate(lead, score->loss);
        g_autofree char *range =
            phrase_range(site->fit->metrics[result->summary.lead_metric].loss, "");
        g_autofree char *lost = phrase_amount(lead, score->lost);
        add_figure(out, score->loss, loss, range);
        add_figure(out, score->lost, lost, NULL);
    }
    add_figure(out, (double)fit->failures, number_count(fit->failures).text, NULL);
    add_downtime(out, fit);
    add_figure(out, fit->mtbf_hours, phrase_hours(fit->mtbf_hours).text, mtbf);
    add_figure(out, fit->mttr_hours, phrase_hours(fit->mttr_hours).text, mttr);
    add_figure(out, site->fit->outlook.availability,
               phrase_percent(site->fit->outlook.availability).text, NULL);
    html_raw(out, "</tr>\n");
}

bool section_sites(GString *out, const Result *result, GError **error) {
    const guint count = MIN(result->sites->len, MOST_SITES);
    html_add(out,
             "<section id=\"sites\" class=\"%s\">\n<p class=\"part\">For engineers</p>\n"
             "<h2>Every site</h2>\n<p class=\"note\">",
             count > LONG_TABLE ? "long" : "short");
    if (count < result->sites->len) {
        html_add(out,
                 "<b>These are the worst %s of %s sites; sites.csv and report.xlsx have all.</b> ",
                 number_count(count).text, number_count(result->sites->len).text);
    }
    html_raw(
        out,
        "Worst first, with 95% intervals in small print. The outlook is the availability to "
        "expect once luck is allowed for.<span class=\"on-paper\"> On paper the table stops after "
        "20 sites; sites.csv has all.</span></p>\n"
        "<p class=\"tools\" hidden><input id=\"search\" type=\"search\" placeholder=\"Find a site "
        "or group\" "
        "aria-label=\"Find a site or group\"> <span id=\"found\" role=\"status\"></span></p>\n");
    html_table_begin(
        out, "id=\"site-table\"",
        result_lead(result) != NULL
            ? "Site|#Availability|#Average loss|#Lost|#Failures|#Downtime|#MTBF|#MTTR|#Outlook"
            : "Site|#Availability|#Failures|#Downtime|#MTBF|#MTTR|#Outlook");
    for (guint i = 0; i < count; i++) {
        add_row(out, result, i);
    }
    html_table_end(out);
    const bool ok = site_details_embed(out, result, count, error);
    html_raw(out, "</section>\n");
    return ok;
}
