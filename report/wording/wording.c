#include "report/wording/wording.h"

#include "core/text.h"
#include "report/format/phrases.h"

char *wording_shorten(const char *name, long longest) {
    g_autofree char *printable = text_printable(name);
    const long length = g_utf8_strlen(printable, -1);
    if (length <= longest) {
        return g_steal_pointer(&printable);
    }
    g_autofree char *head = g_utf8_substring(printable, 0, longest / 2 - 1);
    return g_strconcat(head, "\u2026", g_utf8_offset_to_pointer(printable, length - longest / 2),
                       NULL);
}

char *wording_cost(const Result *result, double cost) {
    const Metric *lead = result_lead(result);
    return lead != NULL ? phrase_amount(lead, cost) : g_strdup(phrase_hours(cost).text);
}

char *wording_cost_title(const Result *result) {
    const Metric *lead = result_lead(result);
    if (lead == NULL) {
        return g_strdup("Downtime (hours)");
    }
    g_autofree char *unit = phrase_amount_unit(lead);
    return g_strdup_printf("Lost (%s)", unit);
}

char *wording_blame(const NetworkService *service) {
    /* Below this, it is what rounding left over. */
    const double least_share = 1e-9;
    g_autofree char *sites = phrase_rough_percent(service->sites_blame);
    g_autofree char *links = phrase_rough_percent(service->links_blame);
    g_autofree char *rest = phrase_rough_percent(service->unassigned_blame);
    return service->unassigned_blame > least_share
               ? g_strdup_printf("%s on sites, %s on links and %s on meshes as a whole", sites,
                                 links, rest)
               : g_strdup_printf("%s on sites and %s on links", sites, links);
}

const char *const SERVICE_ASSUMPTIONS =
    "These figures are modelled: sites fail independently, each as much as it did on its own in "
    "the window, and links as their MTBF and MTTR say. Downtime while a site was cut off anyway is "
    "not its own, nor is a ticket that blames a link whose failures are modelled. Where failures "
    "overlap, the one nearest the gateway takes the blame.";

#define ASSUMPTIONS                                                                                \
    "Each saving stands alone, and ignores what the change costs. Sites are judged by their "      \
    "outlook. Duplicated equipment fails independently, takes over at once and has its own "       \
    "repair crew; with one crew for both, about twice as much downtime remains. Removing a cause " \
    "saves the downtime in the window that no other cause shared, at the sites that stay in "      \
    "service."

const char *wording_savings_assumptions(const Result *result) {
    return result->service == NULL ? ASSUMPTIONS
                                   : ASSUMPTIONS
               " A saving includes the sites behind, which would keep their way to a gateway, "
               "and leaves out downtime while a site was cut off anyway. Shares are "
               "of the loss including upstream failures.";
}

char *wording_improvement(const Improvement *improvement) {
    static const char *const VERBS[ACTION_COUNT] = {
        "Halve the repair time at ", "Duplicate the equipment at ", "Remove the cause \u201c"};
    return g_strconcat(VERBS[improvement->action], improvement->name,
                       improvement->action == ACTION_REMOVE_CAUSE ? "\u201d" : "", NULL);
}
