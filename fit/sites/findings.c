#include "fit/sites/findings.h"

#include "core/duration.h"

static const struct {
    const char *code;
    const char *lead;
    bool counts_tickets;
    bool can_be_serious; /* when it touches a fifth of the sites or of the downtime */
    const char *advice;
} TEXTS[FINDING_COUNT] = {
    [FINDING_UNLISTED] = {"unlisted_sites", "Tickets name", false, true,
                          " missing from the site list. They are scored; check the spelling."},
    [FINDING_ONLY_IN_TRAFFIC] = {"traffic_only_sites", "Traffic names", false, true,
                                 " found in neither the site list nor the tickets. They are not "
                                 "scored; check the spelling."},
    [FINDING_NEVER_IN_TICKETS] = {"sites_without_tickets", "Traffic names", false, false,
                                  " that no ticket does. They count as always up; check that both "
                                  "systems use the same names."},
    [FINDING_ONLY_IN_MAINTENANCE] = {"maintenance_only_sites", "Maintenance windows name", false,
                                     false,
                                     " found nowhere else. They have no effect; check the "
                                     "spelling."},
    [FINDING_OUT_OF_SERVICE] = {"out_of_service", "The site list's service dates leave out", true,
                                false, ". Check the columns from and until."},
    [FINDING_LONG_OPEN] = {"long_open_tickets", "Open for over 30 days, and counted as down:", true,
                           false, ". If service is back, load an export with the end time."},
    [FINDING_NO_TRAFFIC] = {"sites_without_traffic", "Some or all traffic is missing for", false,
                            true, ". Their loss is unknown, and the network's loss leaves it out."},
    [FINDING_UNUSABLE_TRAFFIC] = {"sites_without_traffic",
                                  "Outages or planned work overlap every sample of a metric for",
                                  false, true,
                                  ". Their loss is unknown, and the network's loss leaves it out; "
                                  "load traffic from other times, or in shorter steps."},
    [FINDING_DISTURBED_TRAFFIC] = {"disturbed_traffic",
                                   "No sample is clear of outages and planned work for", false,
                                   false,
                                   ". Their loss rests on slightly disturbed samples, with volumes "
                                   "scaled up for the time missed."},
    [FINDING_OTHER_TRAFFIC] = {"traffic_from_other_time", "The window has no usable traffic for",
                               false, false, ". Their loss rests on samples from other times."},
    [FINDING_THIN_PROFILE] = {"thin_profile", "Traffic covers under half the hours of the week for",
                              false, false, ". The other hours are filled in, so loss is rough."},
    [FINDING_CELLS_AND_TOTAL] = {"cells_and_totals",
                                 "Traffic has rows both with and without a cell for", false, true,
                                 ". They are added up, which counts twice if one is a total."},
};

/* Unplanned time that an open planned ticket turns into planned time. */
static Seconds downtime_under(const History *history, const SpanSet *cover) {
    g_autoptr(SpanSet) faults = span_set_new();
    for (guint i = 0; i < history->faults->len; i++) {
        span_set_add(faults, g_array_index(history->faults, Ticket, i).span);
    }
    span_set_normalise(faults);
    Seconds hidden = 0;
    for (guint i = 0; i < cover->len; i++) {
        hidden += span_set_overlap(faults, span_set_at(cover, i));
    }
    return hidden;
}

static void tally_ticket(Tally *tally, const Ticket *ticket, const char *site) {
    g_autofree char *name =
        g_strconcat(ticket->id, ticket->id[0] != '\0' ? " at " : "at ", site, NULL);
    tally_add(tally, name);
}

void findings_inspect_tickets(Findings *findings, const char *site, const GArray *tickets,
                              const History *history, Span window) {
    g_autoptr(SpanSet) open_planned = span_set_new();
    for (guint i = 0; i < tickets->len; i++) {
        const Ticket *ticket = &g_array_index(tickets, Ticket, i);
        const Span counted = span_clip(ticket->span, history->observed);
        const Seconds open_for = ticket_is_open(ticket) && span_length(counted) > 0
                                     ? window.end - ticket->span.start
                                     : 0;
        if (ticket->is_planned && open_for > DAY) {
            tally_ticket(&findings->open_planned, ticket, site);
            span_set_add(open_planned, counted);
        } else if (open_for > 30 * DAY) {
            tally_ticket(&findings->tallies[FINDING_LONG_OPEN], ticket, site);
        } else if (!ticket->is_planned && span_holds(window, ticket->span.start) &&
                   !span_holds(history->observed, ticket->span.start)) {
            tally_ticket(&findings->tallies[FINDING_OUT_OF_SERVICE], ticket, site);
        }
    }
    if (open_planned->len > 0) {
        span_set_normalise(open_planned);
        findings->hidden_downtime += downtime_under(history, open_planned);
    }
}

void findings_add_site(Findings *findings, const char *site, const bool found[FINDING_COUNT],
                       Seconds downtime) {
    for (Finding finding = 0; finding < FINDING_COUNT; finding++) {
        if (found[finding]) {
            tally_add(&findings->tallies[finding], site);
            findings->downtimes[finding] += downtime;
        }
    }
    findings->downtime += downtime;
}

static void tell(const Findings *findings, Finding finding, int64_t site_count, Notices *warnings) {
    const Tally *tally = &findings->tallies[finding];
    const Seconds downtime = findings->downtimes[finding];
    const bool holds_much =
        TEXTS[finding].can_be_serious && downtime > 0 && downtime * 5 >= findings->downtime;
    const bool is_serious =
        holds_much || (TEXTS[finding].can_be_serious && tally->count * 5 >= site_count);
    g_autofree char *cases = TEXTS[finding].counts_tickets
                                 ? tally_describe(tally, "ticket", "tickets")
                                 : tally_describe(tally, "site", "sites");
    g_autofree char *share = holds_much
                                 ? g_strdup_printf(", with %d%% of the downtime",
                                                   (int)(100 * downtime / findings->downtime))
                                 : g_strdup("");
    notices_add(warnings, is_serious ? SEVERITY_SERIOUS : SEVERITY_WARNING, TEXTS[finding].code,
                "%s %s%s%s", TEXTS[finding].lead, cases, share, TEXTS[finding].advice);
}

void findings_tell(const Findings *findings, int64_t site_count, Notices *warnings) {
    if (findings->open_planned.count > 0) {
        g_autofree char *tickets = tally_describe(&findings->open_planned, "ticket", "tickets");
        notices_add(warnings, SEVERITY_SERIOUS, "open_planned_tickets",
                    "Planned work has been open for over a day in %s. That time counts as neither "
                    "up nor down, and hides %s of downtime.",
                    tickets, duration_format(to_hours(findings->hidden_downtime)).text);
    }
    for (Finding finding = 0; finding < FINDING_COUNT; finding++) {
        if (findings->tallies[finding].count > 0) {
            tell(findings, finding, site_count, warnings);
        }
    }
}
