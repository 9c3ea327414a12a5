#include "db/tickets.h"
#include "fit/job.h"
#include "fit/outages/resolution.h"
#include "fit/window/coverage.h"

/* A profile from a shorter time would rest on one or two samples an hour. */
#define SHORTEST_PROFILE (4 * WEEK)

static bool find_traffic_reach(Job *job, Span *reach, GError **error) {
    *reach = SPAN_NONE;
    for (guint i = 0; i < job->sites->len; i++) {
        const Site *site = &g_array_index(job->sites, Site, i);
        if (site->has_traffic && !job_traffic_reach(job, site->id, false, reach, error)) {
            return false;
        }
    }
    return true;
}

static Span default_window(Coverage coverage, const Zone *zone) {
    return coverage.count == 0 ? coverage.traffic
                               : (Span){zone_day_start(zone, coverage.tickets.start),
                                        zone_day_end(zone, coverage.tickets.end - 1)};
}

static bool check_window(const Job *job, Span window, GError **error) {
    const Zone *zone = job->settings->zone;
    if (window.start == INSTANT_FOREVER || window.end == INSTANT_DAWN) {
        return error_set(error, ERROR_DATABASE,
                         "%s: holds no tickets and no traffic to take a window from; load some, or "
                         "say --from and --to",
                         db_path(job->db));
    }
    return window.start < window.end ||
           error_set(error, ERROR_DATABASE,
                     "the window would start at %s and end at %s, since it ends with the data "
                     "unless told, and never in the future; set it with --from and --to",
                     zone_format(zone, window.start, TIME_BRIEF).text,
                     zone_format(zone, window.end, TIME_BRIEF).text);
}

static void derive_ranges(Job *job, Span traffic) {
    const Span window = job->summary.window;
    const Zone *zone = job->settings->zone;
    const Seconds third = (job->arrivals_end - window.start) / 3;
    job->backtest_cut = job->arrivals_end -
                        MIN(job->settings->horizon, third >= DAY ? floor_to(third, DAY) : third);
    job->traffic_end = traffic.end;
    job->profile_range = (Span){MIN(window.start, window.end - SHORTEST_PROFILE), window.end};
    const Span sampled = span_clip(traffic, job->profile_range);
    if (span_length(sampled) > 0) {
        const int64_t end = zone_wall(zone, sampled.end - 1) / HOUR + 1;
        job->traffic_hours = (Span){MAX(zone_wall(zone, sampled.start) / HOUR,
                                        end - (int64_t)NETWORK_WEEKS * HOURS_PER_WEEK),
                                    end};
    }
}

bool job_choose_window(Job *job, GError **error) {
    const FitSettings *settings = job->settings;
    GArray *starts = job->ticket_starts;
    Coverage coverage = {.tickets = SPAN_NONE};
    if (!db_ticket_times(job->db, starts, &coverage.tickets.end, error) ||
        !find_traffic_reach(job, &coverage.traffic, error)) {
        return false;
    }
    coverage.starts = (const Instant *)starts->data;
    coverage.count = starts->len;
    coverage.tickets.start = starts->len > 0 ? coverage.starts[0] : INSTANT_FOREVER;

    const Span fallback = default_window(coverage, settings->zone);
    const bool is_kept = settings->is_window_kept;
    const bool is_start_chosen =
        settings->window.start != (is_kept ? fallback.start : INSTANT_DAWN);
    job->is_end_chosen = settings->window.end != (is_kept ? fallback.end : INSTANT_FOREVER);
    const Instant end = job->is_end_chosen ? settings->window.end : fallback.end;
    const Span window = {is_start_chosen ? settings->window.start : fallback.start,
                         MIN(end, settings->now)};
    if (!check_window(job, window, error)) {
        return false;
    }
    if (end - window.end > DAY) {
        notices_add(job->warnings, SEVERITY_WARNING, "window_ends_now",
                    "The window would end in the future, at %s, so it ends now.",
                    zone_format(settings->zone, end, TIME_BRIEF).text);
    }
    coverage_check(coverage, window, is_start_chosen, settings->zone, job->warnings);
    job->summary.window = window;
    job->tickets_end = coverage.tickets.end;
    job->summary.tickets = starts->len;
    job->resolution = resolution_detect(coverage.starts, coverage.count, settings->zone);
    const Instant data_end = starts->len > 0 ? coverage.starts[starts->len - 1] : window.end;
    job->arrivals_end = job->is_end_chosen || !span_holds(window, data_end)
                            ? window.end
                            : MIN(window.end, zone_day_end(settings->zone, data_end));
    derive_ranges(job, coverage.traffic);
    job->previous = headline_new(job_previous_window(job), job->metrics->len);
    return job_warn_of_quiet_sources(job, data_end, coverage.traffic.end, error);
}
