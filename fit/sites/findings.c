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
    [FINDING_PAUSED] = {"paused_time", "Monitoring was paused at", false, false,
                        ". That time counts as neither up nor down."},
    [FINDING_UNKNOWN_CELL] = {"cells_without_traffic", "There is no traffic for the cell of", true,
                              true,
                              ". Such a ticket counts as its whole site down; load traffic by cell "
                              "under the same names, or say --depth COLUMN=VALUE:SHARE."},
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

Findings findings_new(void) {
    return (Findings){.unended = unended_array_new()};
}

void findings_clear(Findings *findings) {
    g_clear_pointer(&findings->unended, g_array_unref);
}

/* Unplanned time that an open planned ticket turns into planned time. */
static Seconds downtime_under(const History *history, const SpanSet *cover) {
    g_autoptr(SpanSet) faults = span_set_new();
    for (guint i = 0; i < history->faults->len; i++) {
        span_set_add(faults, settled_at(history->faults, i)->span);
    }
    span_set_normalise(faults);
    Seconds hidden = 0;
    for (guint i = 0; i < cover->len; i++) {
        hidden += span_set_overlap(faults, span_set_at(cover, i));
    }
    return hidden;
}

static char *name_ticket(const Ticket *ticket, const char *site) {
    return g_strconcat(ticket->id, ticket->id[0] != '\0' ? " at " : "at ", site, NULL);
}

static void tally_ticket(Tally *tally, const Ticket *ticket, const char *site) {
    g_autofree char *name = name_ticket(ticket, site);
    tally_add(tally, name);
}

/* `is_named` says of which kinds the site has a fault among `all`. */
static void add_unended(GArray *all, const SettledTicket *ticket, const char *site, Seconds age,
                        UnendedDowntime downtime, bool is_named[UNENDED_KINDS]) {
    const UnendedKind kind = ticket->is_stale ? UNENDED_STALE : UNENDED_OPEN;
    const bool is_fault = settled_is_fault(ticket);
    const Unended one = {name_ticket(ticket->row, site), kind, age > 30 * DAY, !is_named[kind],
                         is_fault ? downtime.of[kind] : 0};
    is_named[kind] |= is_fault;
    g_array_append_val(all, one);
}

static void inspect_faults(Findings *findings, const char *site, const History *history,
                           Span window) {
    const Exposure *exposure = &history->exposure;
    Instant reach = INSTANT_DAWN; /* of those on unknown cells */
    for (guint i = 0; i < history->faults->len; i++) {
        const SettledTicket *fault = settled_at(history->faults, i);
        if (span_holds(window, fault->span.start) &&
            !span_holds(exposure->observed, fault->span.start)) {
            tally_ticket(&findings->tallies[FINDING_OUT_OF_SERVICE], fault->row, site);
        }
        const Span counted = span_clip(fault->span, exposure->observed);
        if (fault->row->cell[0] != '\0' && fault->cell == 0 && span_length(counted) > 0) {
            tally_ticket(&findings->tallies[FINDING_UNKNOWN_CELL], fault->row, site);
            findings->downtimes[FINDING_UNKNOWN_CELL] +=
                (double)exposure_within(exposure, (Span){MAX(counted.start, reach), counted.end});
            reach = MAX(reach, counted.end);
        }
    }
}

void findings_inspect_tickets(Findings *findings, const char *site, const GArray *tickets,
                              const History *history, UnendedDowntime unended, Span window) {
    const Span observed = history->exposure.observed;
    g_autoptr(SpanSet) open_planned = span_set_new();
    bool is_named[UNENDED_KINDS] = {false};
    for (guint i = 0; i < tickets->len; i++) {
        const SettledTicket *ticket = settled_at(tickets, i);
        const Span counted = span_clip(ticket->span, observed);
        const Seconds age = window.end - ticket->span.start;
        const bool is_unended =
            ticket_is_open(ticket->row) && !ticket->row->is_paused && span_length(counted) > 0;
        if (is_unended && (ticket->is_stale || settled_is_fault(ticket))) {
            add_unended(findings->unended, ticket, site, age, unended, is_named);
        } else if (is_unended && age > DAY) {
            tally_ticket(&findings->open_planned, ticket->row, site);
            span_set_add(open_planned, counted);
        }
    }
    inspect_faults(findings, site, history, window);
    if (open_planned->len > 0) {
        span_set_normalise(open_planned);
        findings->hidden_downtime += downtime_under(history, open_planned);
    }
    if (history->exposure.paused > 0) {
        tally_add(&findings->tallies[FINDING_PAUSED], site);
        findings->paused += history->exposure.paused;
    }
}

void findings_add_site(Findings *findings, const char *site, const bool found[FINDING_COUNT],
                       Totals totals) {
    for (Finding finding = 0; finding < FINDING_COUNT; finding++) {
        if (found[finding]) {
            tally_add(&findings->tallies[finding], site);
            findings->downtimes[finding] += totals.downtime;
        }
    }
    findings->network = totals_add(findings->network, totals);
}

static char *describe_size(const Findings *findings, Finding finding, bool holds_much) {
    if (finding == FINDING_PAUSED) {
        return g_strconcat(" for ", duration_format(to_hours(findings->paused)).text, NULL);
    }
    const double percent = 100 * findings->downtimes[finding] / findings->network.downtime;
    return holds_much ? g_strdup_printf(", with %d%% of the downtime", (int)percent) : g_strdup("");
}

static void tell(const Findings *findings, Finding finding, int64_t site_count, Notices *warnings) {
    const Tally *tally = &findings->tallies[finding];
    const double downtime = findings->downtimes[finding];
    const bool holds_much =
        TEXTS[finding].can_be_serious && downtime > 0 && downtime * 5 >= findings->network.downtime;
    const bool is_serious =
        holds_much || (TEXTS[finding].can_be_serious && !TEXTS[finding].counts_tickets &&
                       tally->count * 5 >= site_count);
    g_autofree char *cases = TEXTS[finding].counts_tickets
                                 ? tally_describe(tally, "ticket", "tickets")
                                 : tally_describe(tally, "site", "sites");
    g_autofree char *share = describe_size(findings, finding, holds_much);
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
    unended_tell(findings->unended, findings->network, warnings);
    for (Finding finding = 0; finding < FINDING_COUNT; finding++) {
        if (findings->tallies[finding].count > 0) {
            tell(findings, finding, site_count, warnings);
        }
    }
}
