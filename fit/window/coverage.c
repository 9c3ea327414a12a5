#include "fit/window/coverage.h"

#include <math.h>

/* A silence that steady arrivals would give less often than this is taken for missing data. */
#define UNLIKELY 1e-3
/* Exports are more often cut short than holed, so a short reach needs less evidence. */
#define UNLIKELY_REACH 0.025
#define ENOUGH_REACH 0.9

enum { FEWEST_TO_HUDDLE = 3 };

static bool check_stray(Coverage coverage, const Zone *zone, Notices *warnings) {
    const size_t most_strays = MAX(1, coverage.count / 20);
    for (size_t first = most_strays; first > 0 && first + 2 <= coverage.count; first--) {
        const Seconds gap = coverage.starts[first] - coverage.starts[first - 1];
        const Seconds rest = coverage.starts[coverage.count - 1] - coverage.starts[first];
        const double usual_gap = (double)rest / (double)(coverage.count - first - 1);
        if (gap > WEEK && gap > rest / 10 && (double)gap > 10 * usual_gap) {
            const TimeText day =
                zone_format(zone, zone_day_start(zone, coverage.starts[first]), TIME_BRIEF);
            notices_add(warnings, SEVERITY_SERIOUS, "stray_ticket",
                        "A stray early ticket of %s stretches the window, and flatters the "
                        "figures: nearly all tickets start from %s on. Say --from %s.",
                        zone_format(zone, coverage.starts[0], TIME_BRIEF).text, day.text, day.text);
            return true;
        }
    }
    return false;
}

/* The share of the window in the whole days that the data touch. */
static double share_reached(Span data, Span window, const Zone *zone) {
    const Span days = {zone_day_start(zone, data.start), zone_day_end(zone, data.end - 1)};
    return (double)span_length(span_clip(days, window)) / (double)span_length(window);
}

/* The chance that steady arrivals in the window all fall within some stretch of this share. */
static bool is_huddled(Coverage coverage, Span window, double share) {
    double count = 0;
    for (size_t i = 0; i < coverage.count; i++) {
        count += span_holds(window, coverage.starts[i]);
    }
    return count >= FEWEST_TO_HUDDLE &&
           pow(share, count - 1) * (count - (count - 1) * share) < UNLIKELY_REACH;
}

static bool warn_of_reach(const char *what, Span data, double share, const Zone *zone,
                          Notices *warnings) {
    notices_add(warnings, SEVERITY_SERIOUS, "window_not_covered",
                "The %s run from %s to %s, which covers %.0f%% of the window. The rest counts as "
                "time without failures, so the figures may be too good. Check the exports, or "
                "--from and --to.",
                what, zone_format(zone, data.start, TIME_MINUTE).text,
                zone_format(zone, data.end, TIME_MINUTE).text, floor(100 * share));
    return true;
}

/* Traffic shows that the network was watched, but not that the tickets were exported. */
static bool check_reach(Coverage coverage, Span window, const Zone *zone, Notices *warnings) {
    const Span data = span_hull(coverage.tickets, coverage.traffic);
    if (data.start > data.end) {
        return false;
    }
    const double of_data = share_reached(data, window, zone);
    if (of_data < ENOUGH_REACH) {
        return warn_of_reach("data", data, of_data, zone, warnings);
    }
    const double of_tickets =
        coverage.count > 0 ? share_reached(coverage.tickets, window, zone) : 1;
    return of_tickets < ENOUGH_REACH && is_huddled(coverage, window, of_tickets) &&
           warn_of_reach("tickets", coverage.tickets, of_tickets, zone, warnings);
}

/* The longest stretch of the window in which no ticket starts. Inside the data it must span more
 * than a long weekend, when a desk may be shut. */
static Span longest_silence(Coverage coverage, Span window) {
    Span longest = {0, 0};
    for (size_t i = 0; i <= coverage.count; i++) {
        const bool is_edge = i == 0 || i == coverage.count;
        const Span silence =
            span_clip((Span){i > 0 ? coverage.starts[i - 1] : INSTANT_DAWN,
                             i < coverage.count ? coverage.starts[i] : INSTANT_FOREVER},
                      window);
        if (span_length(silence) > MAX(span_length(longest), is_edge ? DAY : 3 * DAY)) {
            longest = silence;
        }
    }
    return longest;
}

static void check_silence(Coverage coverage, Span window, const Zone *zone, Notices *warnings) {
    const Span silence = longest_silence(coverage, window);
    const Span all =
        span_hull(window, (Span){coverage.starts[0], coverage.starts[coverage.count - 1]});
    const double count = (double)coverage.count;
    const double share = (double)span_length(silence) / (double)span_length(all);
    if ((count + 1) * pow(1 - share, count) < UNLIKELY) {
        const bool is_run_on = silence.end == zone_day_end(zone, coverage.tickets.end - 1);
        g_autofree char *advice =
            is_run_on
                ? g_strdup_printf(
                      "Only repairs run on that far, which flatters the figures; say --to %s.",
                      zone_format(zone, zone_day_end(zone, silence.start), TIME_BRIEF).text)
                : g_strdup("If an export is missing, the figures are too good; --from and --to set "
                           "the window.");
        notices_add(warnings,
                    span_length(silence) > span_length(window) / 20 ? SEVERITY_SERIOUS
                                                                    : SEVERITY_WARNING,
                    "tickets_silent",
                    "No ticket starts between %s and %s, which is too long for chance. %s",
                    zone_format(zone, silence.start, TIME_BRIEF).text,
                    zone_format(zone, silence.end, TIME_BRIEF).text, advice);
    }
}

void coverage_check(Coverage coverage, Span window, bool is_start_chosen, const Zone *zone,
                    Notices *warnings) {
    if ((!is_start_chosen && check_stray(coverage, zone, warnings)) ||
        check_reach(coverage, window, zone, warnings)) {
        return;
    }
    if (coverage.count > 0) {
        check_silence(coverage, window, zone, warnings);
    }
}

bool coverage_has_tickets_for(Coverage coverage, Span period, const Zone *zone) {
    if (coverage.count == 0 || coverage.starts[0] >= period.end) {
        return false;
    }
    coverage.traffic = SPAN_NONE;
    g_autoptr(Notices) doubts = notices_new();
    coverage_check(coverage, period, true, zone, doubts);
    return doubts->len == 0 || notices_at(doubts, 0)->severity != SEVERITY_SERIOUS;
}
