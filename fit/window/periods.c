#include "fit/window/periods.h"

#include "core/week.h"
#include "fit/traffic/periodicity.h"

/* A profile from a shorter time would rest on one or two samples an hour. */
#define SHORTEST_PROFILE (4 * WEEK)

static Span default_window(Coverage coverage, const Zone *zone) {
    return coverage.count == 0 ? coverage.traffic
                               : (Span){zone_day_start(zone, coverage.tickets.start),
                                        zone_day_end(zone, coverage.tickets.end - 1)};
}

static bool check_window(Span window, const Zone *zone, const char *db_name, GError **error) {
    if (window.start == INSTANT_FOREVER || window.end == INSTANT_DAWN) {
        return error_set(error, ERROR_DATABASE,
                         "%s: holds no tickets and no traffic to take a window from; load some, or "
                         "say --from and --to",
                         db_name);
    }
    return window.start < window.end ||
           error_set(error, ERROR_DATABASE,
                     "the window would start at %s and end at %s, since it ends with the data "
                     "unless told, and never in the future; set it with --from and --to",
                     zone_format(zone, window.start, TIME_BRIEF).text,
                     zone_format(zone, window.end, TIME_BRIEF).text);
}

static Instant find_arrivals_end(Coverage coverage, Span window, const Zone *zone) {
    const Instant last = coverage_last_start(coverage, window);
    return span_holds(window, last) ? MIN(window.end, zone_day_end(zone, last)) : window.end;
}

static Span find_previous(Coverage coverage, Span window, const Zone *zone) {
    const WallTime start = 2 * zone_wall(zone, window.start) - zone_wall(zone, window.end);
    const Span previous = {zone_resolve(zone, start).earlier, window.start};
    return coverage_has_tickets_for(coverage, previous, zone) ? previous : (Span){0, 0};
}

static Span find_traffic_hours(Span sampled, const Zone *zone) {
    if (span_length(sampled) == 0) {
        return (Span){0, 0};
    }
    const int64_t first = zone_wall(zone, sampled.start) / HOUR;
    const int64_t end = zone_wall(zone, sampled.end - 1) / HOUR + 1;
    return (Span){MAX(first, end - (int64_t)NETWORK_WEEKS * HOURS_PER_WEEK), end};
}

static Periods derive_periods(Coverage coverage, Span window, bool is_end_chosen,
                              const FitSettings *settings) {
    const Zone *zone = settings->zone;
    const Instant arrivals_end =
        is_end_chosen ? window.end : find_arrivals_end(coverage, window, zone);
    const Span profile_range = {MIN(window.start, window.end - SHORTEST_PROFILE), window.end};
    return (Periods){
        .window = window,
        .is_end_chosen = is_end_chosen,
        .arrivals_end = arrivals_end,
        .backtests = trial_plan((Span){window.start, arrivals_end}, settings->horizon),
        .previous = find_previous(coverage, window, zone),
        .ahead = {window.end, window.end + settings->horizon},
        .profile_range = profile_range,
        .witness_range = {MIN(profile_range.start, window.start - DAY), window.end + DAY},
        .traffic_hours = find_traffic_hours(span_clip(coverage.traffic, profile_range), zone)};
}

Instant periods_earliest(const FitSettings *settings) {
    const Span window = {settings->window.start, MIN(settings->window.end, settings->now)};
    return MAX(INSTANT_DAWN, window.start - span_length(window) - DAY);
}

bool periods_choose(Coverage coverage, const FitSettings *settings, const char *db_name,
                    Periods *periods, Notices *warnings, GError **error) {
    const Span fallback = default_window(coverage, settings->zone);
    const bool is_kept = settings->is_window_kept;
    const bool is_start_chosen =
        settings->window.start != (is_kept ? fallback.start : INSTANT_DAWN);
    const bool is_end_chosen = settings->window.end != (is_kept ? fallback.end : INSTANT_FOREVER);
    const Instant end = is_end_chosen ? settings->window.end : fallback.end;
    const Span window = {is_start_chosen ? settings->window.start : fallback.start,
                         MIN(end, settings->now)};
    if (!check_window(window, settings->zone, db_name, error)) {
        return false;
    }
    if (end - window.end > DAY) {
        notices_add(warnings, SEVERITY_WARNING, "window_ends_now",
                    "The window would end in the future, at %s, so it ends now.",
                    zone_format(settings->zone, end, TIME_BRIEF).text);
    }
    coverage_check(coverage, window, is_start_chosen, settings->zone, warnings);
    *periods = derive_periods(coverage, window, is_end_chosen, settings);
    return true;
}
