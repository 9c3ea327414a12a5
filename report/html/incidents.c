#include "core/text.h"
#include "report/html/sections.h"
#include "report/wording/contract.h"
#include "report/wording/wording.h"

enum { TOP_INCIDENTS = 10, TOP_OF_LAST_DAY = 5, SITES_NAMED = 3, LONGEST_IDS = 40 };

static void add_time_cell(GString *out, const Result *result, Instant time) {
    html_add(out, "<td class=\"time\">%s</td>", zone_format(result->zone, time, TIME_MINUTE).text);
}

/* `where` is a sentence on where to find the rest. */
static void end_list(GString *out, guint shown, int64_t count, const char *where) {
    html_table_end(out);
    if (count > shown) {
        html_add(out, "<p class=\"note\">The first %u of %s. %s</p>", shown,
                 number_count(count).text, where);
    }
    html_raw(out, "</div>\n");
}

static void add_incidents(GString *out, const Result *result, const char *title,
                          const IncidentList *list, guint most) {
    const guint count = MIN(list->costliest->len, most);
    const int lead = result->summary.lead_metric;
    bool has_causes = false;
    bool has_ids = false;
    for (guint i = 0; i < count; i++) {
        has_causes |= incident_at(list, i)->cause[0] != '\0';
        has_ids |= incident_at(list, i)->ticket_ids[0] != '\0';
    }
    html_card_begin(out, title);
    g_autofree char *headers =
        g_strconcat("Where|Start", lead >= 0 ? "|#Lost" : "", "|#Downtime|#Length",
                    has_causes ? "|Cause" : "", has_ids ? "|Tickets" : "", NULL);
    html_table_begin(out, "", headers);
    for (guint i = 0; i < count; i++) {
        const Incident *incident = incident_at(list, i);
        g_autofree char *sites = wording_incident_sites(incident, SITES_NAMED);
        g_autofree char *behind = g_strdup_printf("and sites behind, for %s with no ticket",
                                                  phrase_hours(incident->cut_off.hours).text);
        html_raw(out, "<tr>");
        html_noted_cell(out, sites, incident->cut_off.hours > 0 ? behind : NULL);
        Toll whole = {incident->downtime_hours, lead >= 0 ? incident->lost[lead] : NAN};
        if (incident->cut_off.hours > 0) {
            toll_add(&whole, incident->cut_off);
        }
        add_time_cell(out, result, incident->span.start);
        if (lead >= 0) {
            html_owned_cell(out, wording_cost(result, whole.cost));
        }
        html_number_cell(out, phrase_hours(whole.hours).text);
        html_number_cell(out, incident->span.end == INSTANT_FOREVER
                                  ? "open"
                                  : phrase_hours(to_hours(span_length(incident->span))).text);
        if (has_causes) {
            html_name_cell(out, incident->cause);
        }
        if (has_ids) {
            g_autofree char *ids = text_shorten(incident->ticket_ids, LONGEST_IDS);
            html_name_cell(out, ids);
        }
        html_raw(out, "</tr>\n");
    }
    end_list(out, count, list->count,
             list == &result->incidents ? "report.xlsx has more, and their single outages."
                                        : "report.json has more.");
}

static void add_down(GString *out, const Result *result) {
    const GArray *all = result->last_day.down;
    const guint count = MIN(all->len, TOP_OF_LAST_DAY);
    html_card_begin(out, "Still down at its end");
    html_table_begin(out, "", "Site|Since|#So far|Cause");
    for (guint i = 0; i < count; i++) {
        const DownSite *down = &g_array_index(all, DownSite, i);
        const Instant start = down->outage->span.start;
        html_raw(out, "<tr>");
        html_noted_cell(out, down->site->fit->name, down->is_partial ? "partly" : NULL);
        add_time_cell(out, result, start);
        html_number_cell(out, phrase_hours(to_hours(result->summary.window.end - start)).text);
        html_name_cell(out, phrase_label(down->outage->cause));
        html_raw(out, "</tr>\n");
    }
    end_list(out, count, all->len, "report.json has more.");
}

static void add_at_risk(GString *out, const GPtrArray *all) {
    const guint count = MIN(all->len, TOP_OF_LAST_DAY);
    html_card_begin(out, "Running out of downtime budget");
    html_table_begin(out, "", "Site|#Target|#Allowed in the period|#Left");
    for (guint i = 0; i < count; i++) {
        const Score *site = g_ptr_array_index(all, i);
        const double left = score_budget_hours(site);
        html_row_begin(out, site->fit->name);
        html_number_cell(out, phrase_target(site->target).text);
        html_number_cell(out, phrase_hours(left + site->sla.whole.downtime / HOUR).text);
        html_add(out, "<td class=\"n%s\">%s%s</td></tr>\n", left < 0 ? " bad" : "",
                 left < 0 ? "\u2717 over by " : "", phrase_hours(fabs(left)).text);
    }
    end_list(out, count, all->len, "sites.csv has every budget.");
}

static void add_last_day(GString *out, const Result *result) {
    const LastDay *day = &result->last_day;
    g_autofree char *date = phrase_day(result->zone, day->span.start, true);
    g_autofree char *glance = wording_last_day(result);
    html_add(out, "<h2 id=\"last-day\">The last day</h2>\n<p><b>%s</b>: %s.</p>\n", date, glance);
    if (day->incidents.count > 0) {
        add_incidents(out, result, "What failed", &day->incidents, TOP_OF_LAST_DAY);
    }
    html_raw(out, "<div class=\"pair\">\n");
    if (day->down->len > 0) {
        add_down(out, result);
    }
    if (day->at_risk->len > 0) {
        add_at_risk(out, day->at_risk);
    }
    html_raw(out, "</div>\n");
}

void section_incidents(GString *out, const Result *result) {
    html_raw(out, "<section id=\"incidents\">\n");
    if (result->incidents.count > 0) {
        html_raw(out,
                 "<h2>Incidents</h2>\n<p class=\"note\">Outages are one incident if they share "
                 "a ticket, lie behind one failed site, or start together at more sites than "
                 "chance explains. Downtime is gross, within the period, and summed over the "
                 "sites.</p>\n");
        add_incidents(out, result, result_lead(result) != NULL ? "The costliest" : "The largest",
                      &result->incidents, TOP_INCIDENTS);
    }
    add_last_day(out, result);
    html_raw(out, "</section>\n");
}
