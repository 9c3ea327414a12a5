#include "fit/outlook/repeats.h"

#include "core/sort.h"
#include "fit/outlook/past.h"
#include "fit/stats/false_discovery.h"

#include <gsl/gsl_cdf.h>

enum { FEWEST_TO_TEST = 3, FAILURES_PER_STRETCH = 8 };

/* Chance is known only roughly, so the test asks for odds of a repeat above this many times its
 * own.
 */
#define LEAST_ODDS 1.25
/* For want of other sites, so many ticks and the site's own failures are spread over the window. */
#define EVEN_TICKS 10.0
/* From this variance on a normal law is as good, and GSL's series may fail. */
#define LARGE_VARIANCE 100.0

typedef struct {
    double *failures; /* in order, as seconds into the window */
    size_t count;
    Span window;
    double even_ticks;
    /* The failures before each of some equal stretches. A search of all would miss the cache. */
    guint *before;
    size_t stretches;
} Clock;

static size_t stretch_of(const Clock *clock, double since) {
    const double share = since / (double)span_length(clock->window);
    return (size_t)(CLAMP(share, 0, 1) * (double)(clock->stretches - 1));
}

static Clock clock_new(OutageParts parts) {
    Clock clock = {g_new(double, parts.count), .window = parts.window};
    for (size_t i = 0; i < parts.count; i++) {
        if (parts.items[i].is_failure) {
            clock.failures[clock.count++] = (double)(parts.items[i].start - parts.window.start);
        }
    }
    sort_magnitudes(clock.failures, clock.count);
    clock.stretches = clock.count / FAILURES_PER_STRETCH + 1;
    clock.before = g_new0(guint, clock.stretches + 1);
    for (size_t i = 0; i < clock.count; i++) {
        clock.before[stretch_of(&clock, clock.failures[i]) + 1]++;
    }
    for (size_t i = 0; i < clock.stretches; i++) {
        clock.before[i + 1] += clock.before[i];
    }
    return clock;
}

/* With the failures at that very moment. */
static double clock_at(const Clock *clock, Instant time) {
    const double since = (double)(MIN(time, clock->window.end) - clock->window.start);
    const size_t stretch = stretch_of(clock, since);
    size_t low = clock->before[stretch];
    for (size_t high = clock->before[stretch + 1]; low < high;) {
        const size_t middle = (low + high) / 2;
        if (clock->failures[middle] <= since) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return (double)low + clock->even_ticks * fmax(0, since) / (double)span_length(clock->window);
}

static Test test_repeats(Repeats repeats) {
    const int64_t chances = repeats.test.n;
    if (chances < FEWEST_TO_TEST || !(repeats.by_chance > 0)) {
        return test_too_few(chances);
    }
    const double count = (double)repeats.count;
    const double plain = fmin(1, repeats.by_chance / (double)chances);
    const double share = LEAST_ODDS * plain / (LEAST_ODDS * plain + (1 - plain));
    const double mean = share * (double)chances;
    const double variance = mean * (1 - share);
    double p = 1;
    if (count > repeats.by_chance) {
        p = variance > LARGE_VARIANCE
                ? gsl_cdf_gaussian_Q(count - 0.5 - mean, sqrt(variance))
                : gsl_cdf_binomial_Q((unsigned)repeats.count - 1, share, (unsigned)chances);
    }
    return test_from_p(chances, count / repeats.by_chance, p);
}

/* Each failure but the first is a repeat by chance as often as the site, while up, had just been
 * repaired. Its own failures are taken off the clock. */
static Repeats repeats_of_site(Clock clock, const SiteRecord *record, OutageParts parts) {
    Repeats repeats = {.test = test_too_few(0)};
    if (parts.count < 2) {
        return repeats;
    }
    const double own = (double)record->totals.failures;
    clock.even_ticks = (EVEN_TICKS + own) * own / (double)MAX(1, clock.count);
    double up = -own;
    for (guint i = 0; i < record->watched->len; i++) {
        const Span span = span_set_at(record->watched, i);
        up += clock_at(&clock, span.end - 1) - clock_at(&clock, span.start - 1);
    }
    double just_repaired = 0;
    for (size_t i = 0; i < parts.count; i++) {
        const OutagePart *part = &parts.items[i];
        const bool has_next = i + 1 < parts.count;
        const OutagePart *next = &parts.items[has_next ? i + 1 : i];
        const bool is_followed = has_next && next->start - part->end <= REPEAT_TIME;
        const bool is_repeated = is_followed && next->is_failure;
        const double repaired = clock_at(&clock, part->end);
        up -= repaired - clock_at(&clock, part->start);
        just_repaired +=
            fmax(0, clock_at(&clock, is_followed ? next->start : part->end + REPEAT_TIME) -
                        repaired - is_repeated);
        repeats.test.n += has_next && next->is_failure;
        repeats.count += is_repeated;
        repeats.downtime_hours += is_repeated ? part_downtime_hours(next) : 0;
    }
    repeats.by_chance = (double)repeats.test.n * (just_repaired < up ? just_repaired / up : 1);
    repeats.test = test_repeats(repeats);
    return repeats;
}

static void sum_members(const SiteSet *set, const Figures *of_sites, guint metric_count,
                        Figures *figures) {
    Repeats sum = {.count = 0};
    for (guint i = 0; i < set->members->len; i++) {
        const Figures *site = &of_sites[site_set_members(set)[i]];
        sum.test.n += site->repeats.test.n;
        sum.count += site->repeats.count;
        sum.by_chance += site->repeats.by_chance;
        sum.downtime_hours += site->repeats.downtime_hours;
        for (guint k = 0; k < metric_count; k++) {
            double *lost = &figures->metrics[k].repeats_lost;
            if (!isnan(site->metrics[k].repeats_lost)) {
                *lost = fmax(0, *lost) + site->metrics[k].repeats_lost;
            }
        }
    }
    sum.test = test_repeats(sum);
    figures->repeats = sum;
}

static void control_discoveries(Figures *figures, size_t count) {
    g_autoptr(GPtrArray) tests = g_ptr_array_new();
    for (size_t i = 0; i < count; i++) {
        g_ptr_array_add(tests, &figures[i].repeats.test);
    }
    false_discovery_control(tests);
}

void repeats_estimate(const Population *population, guint metric_count, Figures *of_sites,
                      Figures *of_sets) {
    g_auto(Past) past = past_new(population, population->outages.window.end);
    const Clock clock = clock_new(population->outages);
    for (size_t i = 0; i < population->site_count; i++) {
        const SiteRecord *record = &population->records[i];
        of_sites[i].repeats = repeats_of_site(clock, record, past_site_parts(&past, i));
        const double hours = of_sites[i].repeats.downtime_hours;
        const double share = hours > 0 ? hours / totals_downtime_hours(record->totals) : 0;
        for (guint k = 0; k < metric_count; k++) {
            const SiteDemand demand = record->demands[k];
            of_sites[i].metrics[k].repeats_lost = isnan(demand.mean) ? NAN : share * demand.lost;
        }
    }
    g_free(clock.failures);
    g_free(clock.before);
    const guint sets = population->sets->all->len;
    for (guint i = 0; i < sets; i++) {
        sum_members(site_sets_at(population->sets, i), of_sites, metric_count, &of_sets[i]);
    }
    control_discoveries(of_sites, population->site_count);
    control_discoveries(of_sets + 1, sets - 1);
}
