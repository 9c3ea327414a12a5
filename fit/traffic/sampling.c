#include "fit/traffic/sampling.h"

#include <stdlib.h>

/* Chance seldom drops every other sample this many times running. */
enum { STEADY_RUN = 6 };
/* Where most samples are missing it does, so a run shorter than this is judged with what follows.
 */
enum { SURE_RUN = 24, MOST_FOLLOWING = 96 };

static Seconds gap_after(const Sample *samples, size_t index) {
    return samples[index + 1].time - samples[index].time;
}

/* Loose enough for pollers' jitter, days of 23 or 25 hours, and months of 28 to 31 days. */
static bool is_near(Seconds gap, Seconds step) {
    return 7 * ABS(gap - step) <= step;
}

static int compare_seconds(const void *left, const void *right) {
    const Seconds *a = left;
    const Seconds *b = right;
    return (*a > *b) - (*a < *b);
}

static Seconds *sorted_gaps(const Sample *samples, size_t gap_count) {
    Seconds *gaps = g_new(Seconds, gap_count);
    for (size_t i = 0; i < gap_count; i++) {
        gaps[i] = gap_after(samples, i);
    }
    qsort(gaps, gap_count, sizeof *gaps, compare_seconds);
    return gaps;
}

static Seconds median_gap(const Sample *samples, size_t gap_count) {
    g_autofree Seconds *gaps = sorted_gaps(samples, gap_count);
    return gaps[(gap_count - 1) / 2];
}

/* The number of gaps that are no whole multiple of the step. */
static size_t count_misfits(const Sample *samples, size_t gap_count, Seconds step) {
    size_t misfits = 0;
    for (size_t i = 0; i < gap_count; i++) {
        const Seconds gap = gap_after(samples, i);
        const Seconds multiple = MAX(1, (gap + step / 2) / step);
        misfits += !is_near(gap - (multiple - 1) * step, step);
    }
    return misfits;
}

/* 0 if no gap recurs. */
static Seconds least_recurring_gap(const Sample *samples, size_t gap_count) {
    g_autofree Seconds *gaps = sorted_gaps(samples, gap_count);
    const size_t repeats = MAX(1, gap_count / 32);
    for (size_t i = 0; i + repeats < gap_count; i++) {
        if (is_near(gaps[i + repeats], gaps[i])) {
            return gaps[i + repeats];
        }
    }
    return 0;
}

/* The step that the gaps are multiples of, if many don't fit `seeming`. It is the least gap that
 * recurs or, as with gaps of two and three hours, half of that. Jitter fits neither. */
static Seconds underlying_step(const Sample *samples, size_t gap_count, Seconds seeming) {
    if (seeming < 2 || 4 * count_misfits(samples, gap_count, seeming) < gap_count) {
        return seeming;
    }
    const Seconds least = least_recurring_gap(samples, gap_count);
    for (Seconds parts = 1; parts <= 2 && parts <= least; parts++) {
        const Seconds step = least / parts;
        const bool is_finer = 2 * step <= seeming || is_near(2 * step, seeming);
        if (is_finer && 10 * count_misfits(samples, gap_count, step) <= gap_count) {
            return step;
        }
    }
    return seeming;
}

static size_t run_end(const Sample *samples, size_t gap_count, size_t first) {
    const Seconds step = gap_after(samples, first);
    size_t end = first + 1;
    while (end < gap_count && is_near(gap_after(samples, end), step)) {
        end++;
    }
    return end;
}

static bool starts_run(const Sample *samples, size_t gap_count, size_t first) {
    return first + STEADY_RUN <= gap_count &&
           run_end(samples, first + STEADY_RUN, first) == first + STEADY_RUN;
}

/* The end of the gaps that bear on the run at `first`: those before the next run. */
static size_t evidence_end(const Sample *samples, size_t gap_count, size_t first) {
    size_t end = run_end(samples, MIN(gap_count, first + SURE_RUN), first);
    const size_t limit = end == first + SURE_RUN ? end : MIN(gap_count, end + MOST_FOLLOWING);
    while (end < limit && !starts_run(samples, gap_count, end)) {
        end++;
    }
    return end;
}

/* The step of the run at `first`, judged on the gaps from `since` on. */
static Seconds step_of_run(const Sample *samples, size_t gap_count, size_t since, size_t first) {
    return underlying_step(samples + since, evidence_end(samples, gap_count, first) - since,
                           median_gap(samples + first, STEADY_RUN));
}

static Seconds first_step(const Sample *samples, size_t gap_count) {
    for (size_t first = 0; first + STEADY_RUN <= gap_count; first++) {
        if (starts_run(samples, gap_count, first)) {
            return step_of_run(samples, gap_count, 0, first);
        }
    }
    return gap_count > 0 ? underlying_step(samples, gap_count, median_gap(samples, gap_count))
                         : SAMPLING_DEFAULT_LENGTH;
}

void sampling_lengths(const Sample *samples, const Seconds *stated, size_t count,
                      Seconds *lengths) {
    if (count == 0) {
        return;
    }
    const size_t gap_count = count - 1;
    Seconds step = first_step(samples, gap_count);
    for (size_t i = 0; i < gap_count; i++) {
        const Seconds gap = gap_after(samples, i);
        if (gap != step && !is_near(gap, step) && starts_run(samples, gap_count, i)) {
            step = step_of_run(samples, gap_count, i, i);
        }
        lengths[i] = gap <= step || is_near(gap, step) ? gap : step;
    }
    lengths[gap_count] = step;
    for (size_t i = 0; stated != NULL && i < count; i++) {
        /* A day may have 23 or 25 hours. */
        const bool fits_gap =
            i < gap_count && stated[i] >= DAY && ABS(gap_after(samples, i) - stated[i]) <= HOUR;
        lengths[i] = stated[i] == 0 ? lengths[i] : (fits_gap ? gap_after(samples, i) : stated[i]);
    }
}
