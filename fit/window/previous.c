#include "fit/window/previous.h"

#include "fit/outages/site_record.h"

/* In standard deviations, and as a share of the sites that failed. */
#define CLEAR_EXCESS 4.0
#define LARGE_EXCESS 0.1

/* An export of the window alone holds the carried tickets too, so they show nothing of the time
 * before. */
bool previous_is_covered(Coverage coverage, const GArray *carried_starts, Span previous,
                         const Zone *zone) {
    const Instant *carried = (const Instant *)carried_starts->data;
    g_autofree Instant *starts = g_new(Instant, coverage.count);
    size_t kept = 0;
    for (size_t i = 0, next = 0; i < coverage.count; i++) {
        while (next < carried_starts->len && carried[next] < coverage.starts[i]) {
            next++;
        }
        if (next < carried_starts->len && carried[next] == coverage.starts[i]) {
            next++;
        } else {
            starts[kept++] = coverage.starts[i];
        }
    }
    coverage.starts = starts;
    coverage.count = kept;
    coverage.tickets.start = kept > 0 ? starts[0] : INSTANT_FOREVER;
    return coverage_has_tickets_for(coverage, previous, zone);
}

static double failures_in_both(const SiteRecord *record) {
    return record->previous_failures < 0
               ? 0
               : (double)(record->previous_failures + record->totals.failures);
}

bool previous_lacks_sites(const GArray *records) {
    const SiteRecord *each = (const SiteRecord *)records->data;
    double before = 0;
    double all = 0;
    for (guint i = 0; i < records->len; i++) {
        before += (double)MAX(0, each[i].previous_failures);
        all += failures_in_both(&each[i]);
    }
    double sites = 0;
    double excess = 0;
    double variance = 0;
    for (guint i = 0; i < records->len; i++) {
        if (failures_in_both(&each[i]) > 0) {
            const double chance = pow(1 - before / all, failures_in_both(&each[i]));
            sites++;
            excess += (each[i].previous_failures == 0) - chance;
            variance += chance * (1 - chance);
        }
    }
    return excess > fmax(1, fmax(CLEAR_EXCESS * sqrt(variance), LARGE_EXCESS * sites));
}
