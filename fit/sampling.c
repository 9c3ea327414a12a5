#include "fit/sampling.h"

#include <stdlib.h>

/* Chance seldom drops every other sample this many times running. */
enum { STEADY_RUN = 6 };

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

static Seconds median_gap(const Sample *samples, size_t gap_count) {
    g_autofree Seconds *gaps = g_new(Seconds, gap_count);
    for (size_t i = 0; i < gap_count; i++) {
        gaps[i] = gap_after(samples, i);
    }
    qsort(gaps, gap_count, sizeof *gaps, compare_seconds);
    return gaps[(gap_count - 1) / 2];
}

static size_t run_end(const Sample *samples, size_t gap_count, size_t first) {
    const Seconds step = gap_after(samples, first);
    size_t end = first + 1;
    while (end < gap_count && is_near(gap_after(samples, end), step)) {
        end++;
    }
    return end;
}

static Seconds first_step(const Sample *samples, size_t gap_count) {
    for (size_t first = 0; first + STEADY_RUN <= gap_count; first++) {
        if (run_end(samples, first + STEADY_RUN, first) == first + STEADY_RUN) {
            return median_gap(samples + first, STEADY_RUN);
        }
    }
    return gap_count > 0 ? median_gap(samples, gap_count) : SAMPLING_DEFAULT_LENGTH;
}

void sampling_lengths(const Sample *samples, size_t count, Seconds *lengths) {
    if (count == 0) {
        return;
    }
    const size_t gap_count = count - 1;
    Seconds step = first_step(samples, gap_count);
    for (size_t i = 0; i < gap_count; i++) {
        const Seconds gap = gap_after(samples, i);
        if (gap != step && !is_near(gap, step) && i + STEADY_RUN <= gap_count &&
            run_end(samples, i + STEADY_RUN, i) == i + STEADY_RUN) {
            step = median_gap(samples + i, STEADY_RUN);
        }
        lengths[i] = gap <= step || is_near(gap, step) ? gap : step;
    }
    lengths[gap_count] = step;
}
