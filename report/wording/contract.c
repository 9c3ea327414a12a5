#include "report/wording/contract.h"

#include "core/text.h"
#include "report/format/phrases.h"

char *wording_rule(const Result *result, const ContractRule *rule) {
    switch (rule->kind) {
    case RULE_SERVICE_HOURS:
        return g_strdup("Outside service hours");
    case RULE_HOLIDAY:
        return g_strdup("On holidays");
    case RULE_EXCUSE:
        return g_strconcat("Excused: ", rule->name, NULL);
    default:
        return g_strconcat("Excused: shorter than ",
                           phrase_hours(to_hours(result->settings->terms.min_outage)).text, NULL);
    }
}

char *wording_last_day(const Result *result) {
    const LastDay *day = &result->last_day;
    GString *text = g_string_new(day->failures == 0 ? "no failure" : NULL);
    if (day->failures > 0) {
        g_string_printf(text, "%s %s at %s %s", number_count(day->failures).text,
                        text_plural(day->failures, "failure", "failures"),
                        number_count(day->failed_sites).text,
                        text_plural(day->failed_sites, "site", "sites"));
    }
    g_string_append_printf(text, "; %s %s still down",
                           day->down->len > 0 ? number_count(day->down->len).text : "no",
                           day->down->len > 1 ? "sites" : "site");
    guint partly = 0;
    for (guint i = 0; i < day->down->len; i++) {
        partly += g_array_index(day->down, DownSite, i).is_partial;
    }
    if (partly > 0) {
        g_string_append_printf(text, " (%s partly)", number_count(partly).text);
    }
    if (day->cut_off > 0) {
        g_string_append_printf(text, ", and %s cut off", number_count(day->cut_off).text);
    }
    if (day->at_risk->len > 0) {
        g_string_append_printf(text, "; %s running out of budget",
                               number_count(day->at_risk->len).text);
    }
    return g_string_free(text, FALSE);
}

char *wording_incident_sites(const Incident *incident, guint most) {
    const GPtrArray *sites = incident->sites;
    GString *text = g_string_new(incident->root);
    g_string_append(text, incident->root != NULL ? " (root)" : "");
    for (guint i = 0, named = incident->root != NULL; i < sites->len && named < most; i++) {
        if (g_ptr_array_index(sites, i) != incident->root) {
            g_string_append(text, named++ > 0 ? ", " : "");
            g_string_append(text, g_ptr_array_index(sites, i));
        }
    }
    if (sites->len > most) {
        g_string_append_printf(text, " and %s more", number_count(sites->len - most).text);
    }
    return g_string_free(text, FALSE);
}
