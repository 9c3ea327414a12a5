#include "fit/window/phases.h"

#include "db/provenance.h"
#include "fit/window/sources.h"

/* Tickets come by chance, so they may start and stop this part of a period short. */
enum { SLACK_PARTS = 10 };

/* By the local clock, so that whole days stay whole. */
static void lay_out(WallTime at, Seconds length, const Zone *zone, Span periods[PHASE_COUNT]) {
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        const WallTime start = at + ((Seconds)phase - PHASE_AFTER) * length;
        periods[phase] =
            (Span){zone_resolve(zone, start).earlier, zone_resolve(zone, start + length).earlier};
    }
}

/* The whole days in which tickets start. Late repairs show nothing of the days that they add. */
static Span find_reach(const GArray *starts, const FitSettings *settings) {
    guint past = starts->len;
    while (past > 0 && g_array_index(starts, Instant, past - 1) > settings->now) {
        past--;
    }
    if (past == 0) {
        return SPAN_NONE;
    }
    const Instant end = zone_day_end(settings->zone, g_array_index(starts, Instant, past - 1));
    return (Span){zone_day_start(settings->zone, g_array_index(starts, Instant, 0)),
                  MIN(end, settings->now)};
}

/* Its sites would seem to have got better or worse. */
static bool has_partial_source(const GArray *sources, Span earlier, Span needed,
                               const FitSettings *settings) {
    g_autoptr(GArray) of_tickets = g_array_new(FALSE, FALSE, sizeof(SourceRecord));
    for (guint i = 0; i < sources->len; i++) {
        const SourceRecord *source = &g_array_index(sources, SourceRecord, i);
        g_array_append_vals(of_tickets, source, source->kind == KIND_TICKETS ? 1 : 0);
    }
    const Periods periods = {.window = needed, .is_end_chosen = true, .previous = earlier};
    g_autoptr(Notices) quiet = notices_new();
    sources_warn_of_quiet(of_tickets, (Coverage){.traffic = SPAN_NONE}, &periods, settings, quiet);
    return quiet->len > 0 || sources_begin_late(of_tickets, &periods);
}

char *phases_choose(PhaseRules rules, const GArray *starts, const GArray *sources,
                    const FitSettings *settings, Span periods[PHASE_COUNT]) {
    const Zone *zone = settings->zone;
    const WallTime at = zone_wall(zone, rules.at);
    const Span reach = find_reach(starts, settings);
    const Seconds most = span_length(reach) > 0 ? MIN(zone_wall(zone, reach.end) - at,
                                                      (at - zone_wall(zone, reach.start)) / 2)
                                                : 0;
    const Seconds length = rules.length > 0 ? rules.length : MAX(WEEK, floor_to(most, DAY));
    lay_out(at, length, zone, periods);
    const Span all = phases_hull(periods);
    const Span needed = {all.start + length / SLACK_PARTS, all.end - length / SLACK_PARTS};
    if (span_length(reach) == 0) {
        return g_strdup("no tickets are loaded");
    }
    if (reach.start > needed.start) {
        return g_strdup_printf("the tickets start on %s, and the earlier period needs them from "
                               "%s. Without it, luck would pass for a gain. Load older tickets%s",
                               zone_format(zone, reach.start, TIME_BRIEF).text,
                               zone_format(zone, all.start, TIME_BRIEF).text,
                               most >= WEEK ? ", or take shorter periods" : "");
    }
    if (reach.end < needed.end || settings->now < all.end) {
        return g_strdup_printf("the tickets reach until %s, and the period after the change needs "
                               "them until %s. Ask again when they are loaded%s",
                               zone_format(zone, reach.end, TIME_BRIEF).text,
                               zone_format(zone, all.end, TIME_BRIEF).text,
                               most >= WEEK ? ", or take shorter periods" : "");
    }
    return has_partial_source(sources, periods[PHASE_EARLIER], needed, settings)
               ? g_strdup("a source of tickets starts or stops within the periods, which would "
                          "pass for a change. `outscore status` shows what each covers. Load the "
                          "rest, or take shorter periods")
               : NULL;
}
