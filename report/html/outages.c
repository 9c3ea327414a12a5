#include "core/text.h"
#include "report/html/parts.h"
#include "report/wording/wording.h"

enum { TOP_OUTAGES = 10, LONGEST_IDS = 60 };

static void add_list(GString *out, const Result *result, const char *title,
                     const OutageList *list) {
    const guint count = MIN(list->outages->len, TOP_OUTAGES);
    const int lead = result->summary.lead_metric;
    bool has_causes = false;
    bool has_ids = false;
    for (guint i = 0; i < count; i++) {
        has_causes |= outage_list_at(list, i)->text.cause[0] != '\0';
        has_ids |= outage_list_at(list, i)->text.ticket_ids[0] != '\0';
    }
    html_add(out, "<div class=\"card\"><h3>%s</h3>\n", title);
    g_autofree char *headers = g_strconcat(
        "Site|Start|#Downtime", result_has_depths(result) ? "|#Depth" : "",
        lead >= 0 ? "|#Lost" : "", has_causes ? "|Cause" : "", has_ids ? "|Tickets" : "", NULL);
    html_table_begin(out, "", headers);
    for (guint i = 0; i < count; i++) {
        const ListedOutage *outage = outage_list_at(list, i);
        html_raw(out, "<tr>");
        html_name_cell(out, outage->site_name);
        html_add(out, "<td class=\"time\">%s%s</td>",
                 zone_format(result->zone, outage->span.start, TIME_MINUTE).text,
                 outage->span.end == INSTANT_FOREVER && list != &result->open ? " (open)" : "");
        html_number_cell(out, phrase_hours(outage->downtime_hours).text);
        if (result_has_depths(result)) {
            html_owned_cell(out,
                            phrase_rough_percent(outage->downtime_hours / outage->impaired_hours));
        }
        if (lead >= 0) {
            html_owned_cell(out, wording_cost(result, outage->lost[lead]));
        }
        if (has_causes) {
            html_name_cell(out, outage->text.cause);
        }
        if (has_ids) {
            g_autofree char *ids = text_shorten(outage->text.ticket_ids, LONGEST_IDS);
            html_name_cell(out, ids);
        }
        html_raw(out, "</tr>\n");
    }
    html_table_end(out);
    if (list->count > count) {
        html_add(out,
                 "<p class=\"note\">The first %u of %s. report.xlsx lists up to %s, and "
                 "<code>outscore export outages</code> has all.</p>",
                 count, number_count(list->count).text, number_count(MOST_OUTAGES_LISTED).text);
    }
    html_raw(out, "</div>\n");
}

void part_outages(GString *out, const Result *result) {
    if (result->costliest.count > 0) {
        add_list(out, result,
                 result_lead(result) != NULL ? "The costliest outages" : "The longest outages",
                 &result->costliest);
    }
    if (result->open.count > 0) {
        add_list(out, result, "Outages still open", &result->open);
    }
}
