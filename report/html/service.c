#include "core/text.h"
#include "report/html/parts.h"
#include "report/html/sections.h"
#include "report/wording/wording.h"

enum { TOP_ROWS = 10, TOP_WEAK_POINTS = 5 };

static void tell_service(GString *out, const Result *result) {
    const NetworkService *service = result->service;
    const int lead = result->summary.lead_metric;
    html_add(out,
             "<p>By a model that counts failures upstream, service is available %s<b>%s</b> of the "
             "time; the "
             "tickets alone show %s. ",
             service->is_exact ? "" : "an estimated ", phrase_percent(service->availability).text,
             phrase_percent(result->network.fit->reliability.availability).text);
    if (lead >= 0 && !isnan(service->losses[lead])) {
        g_autofree char *loss = phrase_rate(result_lead(result), service->losses[lead]);
        g_autofree char *plain =
            phrase_rate(result_lead(result), result->network.metrics[lead].loss);
        html_add(out, "The loss is <b>%s</b>, against %s. ", loss, plain);
    }
    if (service->cost > 0) {
        g_autofree char *blame = wording_blame(service);
        html_add(out, "The blame falls %s. ", blame);
    }
    if (service->symptoms > 0) {
        html_add(out, "%s %s to a failure upstream or of a link, and not counted twice. ",
                 number_count(service->symptoms).text,
                 text_plural(service->symptoms, "outage is put down", "outages are put down"));
    }
    if (service->sites_alone > 0) {
        html_add(out, "For %s %s, no way to a gateway is known.",
                 number_count(service->sites_alone).text,
                 text_plural(service->sites_alone, "site", "sites"));
    }
    html_raw(out, "</p>\n");
}

static int most_blamed_first(gconstpointer left, gconstpointer right) {
    const double a = (*(const Score *const *)left)->service.blame;
    const double b = (*(const Score *const *)right)->service.blame;
    return (a < b) - (a > b);
}

static int least_served_first(gconstpointer left, gconstpointer right) {
    const double a = (*(const Score *const *)left)->service.unavailability;
    const double b = (*(const Score *const *)right)->service.unavailability;
    return (a < b) - (a > b);
}

static void add_blamed(GString *out, GPtrArray *sites) {
    g_ptr_array_sort(sites, most_blamed_first);
    const Score *first = g_ptr_array_index(sites, 0);
    html_card_begin(out, "Sites most to blame");
    html_table_begin(out, "", "Site|#Own downtime|#Sites behind|Blame");
    for (guint i = 0; i < MIN(sites->len, TOP_ROWS); i++) {
        const Score *site = g_ptr_array_index(sites, i);
        html_row_begin(out, site->fit->name);
        html_number_cell(out, phrase_hours(site->own.downtime_hours).text);
        html_number_cell(out, number_count(site->service.dependents).text);
        html_share_cell(out, site->service.blame, first->service.blame);
        html_raw(out, "</tr>\n");
    }
    html_table_end(out);
    html_raw(out, "</div>\n");
}

static void add_least_served(GString *out, GPtrArray *sites) {
    g_ptr_array_sort(sites, least_served_first);
    html_card_begin(out, "Sites with the worst service");
    html_table_begin(out, "", "Site|#Service|#By its tickets|Depends on");
    for (guint i = 0; i < MIN(sites->len, TOP_ROWS); i++) {
        const Score *site = g_ptr_array_index(sites, i);
        html_row_begin(out, site->fit->name);
        html_owned_cell(out, g_strconcat(isnan(site->service.estimate.low) ? "" : "about ",
                                         phrase_percent(site->service.availability).text, NULL));
        html_number_cell(out, phrase_percent(site->fit->reliability.availability).text);
        html_name_cell(out, site->service.depends_on != NULL ? site->service.depends_on : "-");
        html_raw(out, "</tr>\n");
    }
    html_table_end(out);
    html_raw(out, "</div>\n");
}

static void add_rankings(GString *out, const Result *result) {
    g_autoptr(GPtrArray) blamed = g_ptr_array_new();
    g_autoptr(GPtrArray) unserved = g_ptr_array_new();
    for (guint i = 0; i < result->sites->len; i++) {
        Score *site = &g_array_index(result->sites, Score, i);
        if (site->service.blame > 0) {
            g_ptr_array_add(blamed, site);
        }
        if (site->service.unavailability > 0) {
            g_ptr_array_add(unserved, site);
        }
    }
    if (blamed->len > 0) {
        add_blamed(out, blamed);
    }
    if (unserved->len > 0) {
        add_least_served(out, unserved);
    }
}

static void add_weak_points(GString *out, const char *title, const char *headers,
                            const GArray *points) {
    html_card_begin(out, title);
    if (points->len == 0) {
        html_raw(out, "<p>None.</p></div>\n");
        return;
    }
    html_table_begin(out, "", headers);
    for (guint i = 0; i < MIN(points->len, TOP_WEAK_POINTS); i++) {
        const WeakPoint *point = &g_array_index(points, WeakPoint, i);
        g_autofree char *name = g_strjoin(" \u2013 ", point->name, point->far_end, NULL);
        html_row_begin(out, name);
        html_number_cell(out, number_count(point->dependents).text);
        html_share_cell(out, point->blame, g_array_index(points, WeakPoint, 0).blame);
        html_raw(out, "</tr>\n");
    }
    html_table_end(out);
    if (points->len > TOP_WEAK_POINTS) {
        html_add(out, "<p class=\"note\">The first %d of %s. report.json has all.</p>",
                 TOP_WEAK_POINTS, number_count(points->len).text);
    }
    html_raw(out, "</div>\n");
}

void section_service(GString *out, const Result *result) {
    if (result->service == NULL) {
        return;
    }
    html_raw(out, "<section id=\"topology\">\n<h2>Service through the network</h2>\n");
    tell_service(out, result);
    html_raw(out, "<div class=\"pair\">\n");
    part_network_map(out, result);
    add_rankings(out, result);
    add_weak_points(out, "Single points of failure", "Site|#Sites behind|Blame",
                    result->service->weak_sites);
    add_weak_points(out, "Links with no way round", "Link|#Sites behind|Blame",
                    result->service->weak_links);
    html_add(out, "</div>\n<p class=\"note\">%s</p>\n</section>\n", SERVICE_ASSUMPTIONS);
}
