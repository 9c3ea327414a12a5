#include "fit/witness/warnings.h"

#include "core/duration.h"
#include "core/text.h"

/* A class whose depth is off by less is near enough. */
#define FAR_DEPTH 0.15
/* A class that surely takes more shows that tickets and traffic belong together. */
#define LEAST_DIP 0.05
/* Of the window: with traffic for less, outages with no ticket were not looked for throughout. */
#define NEARLY_ALL 0.9
/* Of the loss. */
#define SERIOUS_SHIFT 0.1

/* By its share of the downtime. */
static Severity severity_of(double hours, Totals network) {
    const double downtime = totals_downtime_hours(network);
    return 5 * hours >= downtime    ? SEVERITY_SERIOUS
           : 20 * hours >= downtime ? SEVERITY_WARNING
                                    : SEVERITY_NOTE;
}

static const char *name_of(const MeasuredDepth *measured) {
    return measured->name[0] != '\0' ? measured->name : "(none)";
}

static void warn_of_clocks(const Hearing *hearing, Notices *warnings) {
    const Seconds offset = hearing->summary.clock_offset;
    const Span window = hearing->rules->window;
    if (offset == 0) {
        return;
    }
    g_autofree char *finding = clocks_explain(hearing->polls, hearing->rules->zone,
                                              window.start + span_length(window) / 2);
    notices_add(warnings, SEVERITY_SERIOUS, "clock_offset",
                "%s%s Load each with its own --tz; until then, loss is taken from the wrong hours "
                "and no depth is measured.",
                finding, offset == -HOUR ? " Or else hourly traffic needs --stamps end." : "");
}

/* Tickets on the wrong days or sites, and traffic whose gaps were filled in, look just like
 * harmless alarms. */
static void warn_of_no_dip(const Hearing *hearing, Notices *warnings) {
    bool has_dip = !(depth_class_at(&hearing->classes, 0)->measured.depth.value < FAR_DEPTH);
    for (guint i = 0; i < hearing->classes.all->len; i++) {
        has_dip |= depth_class_at(&hearing->classes, i)->measured.depth.interval.low > LEAST_DIP;
    }
    if (!has_dip) {
        notices_add(
            warnings, SEVERITY_SERIOUS, "no_dip",
            "Traffic doesn't dip in the tickets of any cause that could be measured. Either "
            "those are no outages, or the files don't match. Before you trust a measured "
            "depth, check that both use the same dates and site names, and that gaps in "
            "the traffic were not filled in.");
    }
}

static bool is_far(const MeasuredDepth *measured) {
    const Prediction depth = measured->depth;
    return measured->kind == SCOPE_CAUSE && fabs(depth.value - measured->counted) > FAR_DEPTH &&
           (measured->counted < depth.interval.low || measured->counted > depth.interval.high);
}

static char *describe_amount(const TestimonyRules *rules, double amount) {
    const Metric *lead = metrics_at(rules->metrics, (guint)rules->lead_metric);
    const char *unit = lead->unit[0] != '\0' ? lead->unit : lead->name;
    const bool is_users = g_str_equal(unit, "users");
    return g_strdup_printf("%s %s%s", number_rounded(amount).text, is_users ? "user" : unit,
                           metric_is_amount(lead) ? "" : "-hours");
}

static void warn_of_depths(const Hearing *hearing, Notices *warnings) {
    const double lost = depth_class_at(&hearing->classes, 0)->lost;
    double measured_lost = 0;
    double shift = 0;
    Tally far = {0};
    for (guint i = 0; i < hearing->classes.all->len; i++) {
        const DepthClass *class = depth_class_at(&hearing->classes, i);
        const MeasuredDepth *measured = &class->measured;
        const double taken = depth_to_apply(measured) * class->demand;
        if (measured->kind == SCOPE_CAUSE) {
            measured_lost += isnan(taken) ? class->lost : taken;
        }
        if (is_far(measured)) {
            g_autofree char *name = text_shorten(name_of(measured), 24);
            g_autofree char *example =
                g_strdup_printf("%s %.0f%% against %.0f%%", name, 100 * measured->depth.value,
                                100 * measured->counted);
            tally_add(&far, example);
            shift += fabs(taken - class->lost);
        }
    }
    if (far.count == 0) {
        return;
    }
    g_autofree char *causes = tally_describe(&far, "cause", "causes");
    g_autofree char *counted = describe_amount(hearing->rules, lost);
    g_autofree char *measured = describe_amount(hearing->rules, measured_lost);
    notices_add(warnings, shift >= SERIOUS_SHIFT * lost ? SEVERITY_SERIOUS : SEVERITY_WARNING,
                "depth_differs",
                "Traffic shows another depth than is counted for %s. Tickets lose %s as counted, "
                "and about %s as measured. Say --depth measured, and correct or remove any depth "
                "that is stated for those.",
                causes, counted, measured);
}

static void warn_of_unmeasured(const Hearing *hearing, Totals network, Notices *warnings) {
    Tally tally = {0};
    double hours = 0;
    for (guint i = 0; i < hearing->classes.all->len; i++) {
        const DepthClass *class = depth_class_at(&hearing->classes, i);
        if (class->unmeasured > 0) {
            tally_add(&tally, name_of(&class->measured));
            hours += class->unmeasured / HOUR;
        }
    }
    if (tally.count > 0) {
        g_autofree char *causes = tally_describe(&tally, "cause", "causes");
        notices_add(warnings, severity_of(hours, network), "depth_unmeasured",
                    "Traffic can't tell the depth of %s, with %s of downtime. Those tickets count "
                    "as a whole site down; --depth COLUMN=VALUE:SHARE says otherwise.",
                    causes, duration_format(hours).text);
    }
}

static void warn_of_unticketed(const Hearing *hearing, Totals network, bool has_tickets,
                               Notices *warnings) {
    Tally tally = {0};
    double hours = 0;
    for (guint i = 0; i < hearing->unticketed->len; i++) {
        const Unticketed *outage = &g_array_index(hearing->unticketed, Unticketed, i);
        g_autofree char *example =
            g_strdup_printf("%s for %s", outage->site_name, duration_format(outage->hours).text);
        tally_add(&tally, example);
        hours += outage->hours;
    }
    const bool counts = hearing->summary.counts_unticketed;
    if (tally.count == 0 || (counts && !has_tickets)) {
        return;
    }
    g_autofree char *outages =
        tally_describe(&tally, "outage with no ticket", "outages with no ticket");
    notices_add(
        warnings, counts ? SEVERITY_NOTE : severity_of(hours, network), "unticketed_outages",
        "Traffic shows %s, of %s in all. %s `outscore export unticketed` lists them.", outages,
        duration_format(hours).text,
        counts ? "They count as downtime;" : "They count as up unless you say --unticketed count;");
    const TestimonyRules *rules = hearing->rules;
    const Span heard = span_clip(rules->range, rules->window);
    if (counts && (double)span_length(heard) < NEARLY_ALL * (double)span_length(rules->window)) {
        notices_add(warnings,
                    severity_of(hours * (double)span_length(rules->window) /
                                    (double)MAX(1, span_length(heard)),
                                network),
                    "unticketed_in_part",
                    "Outages with no ticket count only from %s to %s, where there is traffic. So "
                    "that time looks worse than the rest, which can pass for a trend. Load the "
                    "other traffic, or set the window with --from and --to.",
                    zone_format(rules->zone, heard.start, TIME_BRIEF).text,
                    zone_format(rules->zone, heard.end, TIME_BRIEF).text);
    }
}

static void warn_of_contradictions(const Hearing *hearing, bool of_open, Totals network,
                                   Notices *warnings) {
    Tally tally = {0};
    double hours = 0;
    for (guint i = 0; i < hearing->contradictions->len; i++) {
        const Contradiction *one = &g_array_index(hearing->contradictions, Contradiction, i);
        if (one->was_open == of_open) {
            g_autofree char *name = g_strconcat(
                one->ticket_id, one->ticket_id[0] != '\0' ? " at " : "at ", one->site_name, NULL);
            tally_add(&tally, name);
            hours += one->hours;
        }
    }
    if (tally.count == 0) {
        return;
    }
    g_autofree char *tickets = tally_describe(&tally, "ticket", "tickets");
    notices_add(warnings, of_open ? SEVERITY_WARNING : severity_of(hours, network),
                of_open ? "ended_by_traffic" : "contradicted_tickets",
                of_open ? "Still open, though traffic is back: %s. Such a ticket is taken to end "
                          "where traffic came back, which leaves out %s."
                        : "Traffic is ordinary for a day or more within %s. That time, %s, still "
                          "counts; `outscore export contradicted` lists them.",
                tickets, duration_format(hours).text);
}

static void warn_of_gone_dark(const Hearing *hearing, Notices *warnings) {
    if (hearing->gone_dark.count > 0) {
        g_autofree char *sites = tally_describe(&hearing->gone_dark, "site", "sites");
        notices_add(
            warnings, hearing->has_gone_dark_lately ? SEVERITY_WARNING : SEVERITY_NOTE, "gone_dark",
            "Traffic has stopped at %s, with no ticket, and has not come back. It may be down now, "
            "or closed, and counts as no outage; the site list's column `until` records a closure.",
            sites);
    }
}

static void warn_of_traffic_alone(const Hearing *hearing, Notices *warnings) {
    const Tally *untelling = &hearing->untelling;
    g_autofree char *sites = tally_describe(untelling, "site", "sites");
    g_autoptr(GString) rest = g_string_new(NULL);
    if (hearing->summary.collector_gap_hours > 0) {
        g_string_append_printf(rest, " What seem to be gaps in collecting, %s in all, count as up.",
                               duration_format(hearing->summary.collector_gap_hours).text);
    }
    if (untelling->count > 0) {
        g_string_append_printf(
            rest, " Traffic is too coarse or too thin to show any at %s, taken to be always up.",
            sites);
    }
    notices_add(warnings,
                4 * untelling->count >= hearing->summary.telling_sites ? SEVERITY_SERIOUS
                                                                       : SEVERITY_WARNING,
                "traffic_alone",
                "No tickets are loaded, so outages are those that traffic shows. Partial ones, and "
                "those under two hours, are missed.%s",
                rest->str);
}

void hearing_warn(const Hearing *hearing, Totals network, bool has_tickets, Notices *warnings) {
    warn_of_clocks(hearing, warnings);
    warn_of_no_dip(hearing, warnings);
    warn_of_depths(hearing, warnings);
    warn_of_unmeasured(hearing, network, warnings);
    warn_of_unticketed(hearing, network, has_tickets, warnings);
    warn_of_contradictions(hearing, true, network, warnings);
    warn_of_contradictions(hearing, false, network, warnings);
    warn_of_gone_dark(hearing, warnings);
    if (!has_tickets && hearing->summary.counts_unticketed && hearing->summary.telling_sites > 0) {
        warn_of_traffic_alone(hearing, warnings);
    }
}
