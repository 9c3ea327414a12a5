#include "fit/job.h"
#include "fit/window/coverage.h"

/* In standard deviations, and as a share of the sites that failed. */
#define CLEAR_EXCESS 4.0
#define LARGE_EXCESS 0.1

static bool is_covered(const Job *job, Span previous) {
    const Instant *starts = (const Instant *)job->ticket_starts->data;
    const size_t count = job->ticket_starts->len;
    if (count == 0 || starts[0] >= previous.end) {
        return false;
    }
    const Coverage coverage = {starts, count, {starts[0], job->tickets_end}, SPAN_NONE};
    g_autoptr(Notices) doubts = notices_new();
    coverage_check(coverage, previous, true, job->settings->zone, doubts);
    return doubts->len == 0 || notices_at(doubts, 0)->severity != SEVERITY_SERIOUS;
}

Span job_previous_window(const Job *job) {
    const Zone *zone = job->settings->zone;
    const Span window = job->summary.window;
    const WallTime start = 2 * zone_wall(zone, window.start) - zone_wall(zone, window.end);
    const Span previous = {zone_resolve(zone, start).earlier, window.start};
    return is_covered(job, previous) ? previous : (Span){0, 0};
}

/* An export of the window alone holds these tickets too, so they show nothing of the time before.
 */
static void drop_carried_starts(Job *job) {
    g_array_sort(job->carried_starts, compare_instants);
    const Instant *carried = (const Instant *)job->carried_starts->data;
    Instant *starts = (Instant *)job->ticket_starts->data;
    guint kept = 0;
    for (guint i = 0, next = 0; i < job->ticket_starts->len; i++) {
        if (next < job->carried_starts->len && carried[next] == starts[i]) {
            next++;
        } else {
            starts[kept++] = starts[i];
        }
    }
    g_array_set_size(job->ticket_starts, kept);
}

static double failures_in_both(const SiteRecord *record) {
    return record->previous_failures < 0
               ? 0
               : (double)(record->previous_failures + record->totals.failures);
}

/* Far more sites failed only in the window than the change in the network's rate explains, as when
 * a region's tickets begin with it. */
static bool has_unseen_sites(const Job *job) {
    const SiteRecord *records = job_records(job);
    double before = 0;
    double all = 0;
    for (guint i = 0; i < job->records->len; i++) {
        before += (double)MAX(0, records[i].previous_failures);
        all += failures_in_both(&records[i]);
    }
    double sites = 0;
    double excess = 0;
    double variance = 0;
    for (guint i = 0; i < job->records->len; i++) {
        if (failures_in_both(&records[i]) > 0) {
            const double chance = pow(1 - before / all, failures_in_both(&records[i]));
            sites++;
            excess += (records[i].previous_failures == 0) - chance;
            variance += chance * (1 - chance);
        }
    }
    return excess > fmax(1, fmax(CLEAR_EXCESS * sqrt(variance), LARGE_EXCESS * sites));
}

bool job_confirm_previous(Job *job, GError **error) {
    bool has_late_source = false;
    if (span_length(job->previous.window) == 0) {
        return true;
    }
    if (!job_find_late_source(job, &has_late_source, error)) {
        return false;
    }
    drop_carried_starts(job);
    if (has_late_source || !is_covered(job, job->previous.window) || has_unseen_sites(job)) {
        job->previous.window = (Span){0, 0};
    }
    return true;
}
