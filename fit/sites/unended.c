#include "fit/sites/unended.h"

#include "core/number.h"
#include "core/text.h"

/* Of the network's downtime: so much moves the headline. */
#define HEAVY_SHARE 0.2

static bool is_of_kind(const SettledTicket *ticket, UnendedKind kind) {
    return settled_is_fault(ticket) &&
           (kind == UNENDED_STALE ? ticket->is_stale : settled_is_open(ticket));
}

/* A site's are taken out together, or two tickets for one fault would each seem to add nothing. */
UnendedDowntime unended_weigh(const GArray *tickets, const SpanSet *maintenance, HistoryRules rules,
                              double downtime) {
    UnendedDowntime weights = {{0}};
    for (UnendedKind kind = 0; kind < UNENDED_KINDS; kind++) {
        g_autoptr(GArray) rest = NULL;
        for (guint i = 0; i < tickets->len; i++) {
            const SettledTicket *ticket = settled_at(tickets, i);
            if (is_of_kind(ticket, kind) && rest == NULL) {
                rest = g_array_sized_new(FALSE, FALSE, sizeof *ticket, tickets->len);
                g_array_append_vals(rest, tickets->data, i);
            } else if (!is_of_kind(ticket, kind) && rest != NULL) {
                g_array_append_vals(rest, ticket, 1);
            }
        }
        if (rest != NULL) {
            weights.of[kind] = MAX(0, downtime - history_count(rest, maintenance, rules).downtime);
        }
    }
    return weights;
}

static void clear_unended(gpointer unended) {
    g_free(((Unended *)unended)->name);
}

GArray *unended_array_new(void) {
    GArray *array = g_array_new(FALSE, FALSE, sizeof(Unended));
    g_array_set_clear_func(array, clear_unended);
    return array;
}

static bool is_heavy(double downtime, Totals network) {
    return downtime > 0 && downtime >= HEAVY_SHARE * network.downtime;
}

static char *describe_weight(double downtime, int64_t count, Totals network) {
    const double exposure = (double)(network.service - network.planned);
    return g_strdup_printf(", with %d%% of the downtime. Without %s, availability would be %s, and "
                           "not %s",
                           (int)(100 * downtime / network.downtime + 1e-9),
                           text_plural(count, "it", "them"),
                           number_percent(1 - MAX(0, network.downtime - downtime) / exposure).text,
                           number_percent(1 - network.downtime / exposure).text);
}

static void tell(const GArray *unended, UnendedKind kind, Totals network, Notices *warnings) {
    Tally tally = {0};
    double downtime = 0;
    bool are_all_old = true;
    /* Only the first few are named, so the heavy ones go first. */
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < unended->len; i++) {
            const Unended *one = &g_array_index(unended, Unended, i);
            if (one->kind == kind && is_heavy(one->downtime, network) == (pass == 0) &&
                (pass == 0 || one->is_old || kind == UNENDED_STALE)) {
                tally_add(&tally, one->name);
                downtime += one->is_first ? one->downtime : 0;
                are_all_old &= one->is_old;
            }
        }
    }
    if (tally.count == 0) {
        return;
    }
    const bool is_serious = is_heavy(downtime, network);
    const Severity severity = is_serious ? SEVERITY_SERIOUS : SEVERITY_WARNING;
    g_autofree char *tickets = tally_describe(&tally, "ticket", "tickets");
    g_autofree char *weight =
        is_serious ? describe_weight(downtime, tally.count, network) : g_strdup("");
    if (kind == UNENDED_STALE) {
        notices_add(warnings, severity, "stale_tickets",
                    "Never closed, though the site has twice failed and come back since: %s%s. "
                    "Such a ticket is taken to end where the next outage starts; load an export "
                    "with the end time.",
                    tickets, weight);
    } else {
        notices_add(warnings, severity, "long_open_tickets",
                    "%s, and counted as down: %s%s. If service is back, load an export with the "
                    "end time.",
                    are_all_old ? "Open for over 30 days" : "Still open", tickets, weight);
    }
}

void unended_tell(const GArray *unended, Totals network, Notices *warnings) {
    for (UnendedKind kind = 0; kind < UNENDED_KINDS; kind++) {
        tell(unended, kind, network, warnings);
    }
}
