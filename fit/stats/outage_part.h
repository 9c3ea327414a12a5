/* An outage as the estimators see it, or the part of one that falls to one cause or severity. */
#pragma once

#include "core/figures.h"

typedef struct {
    Instant start;
    double hours; /* of downtime in the window */
    const char *labels[LABEL_KINDS];
    float jitter; /* seconds to add to the start, to undo the export's rounding */
    float load;   /* when it began, over the site's mean while up; NaN if not known */
    guint site;   /* its place among the scored sites */
    bool is_failure;
    bool is_repaired;
    bool is_mixed[LABEL_KINDS]; /* its tickets differ in that label */
} Stint;

/* Stints, and the stretches of the window within which those of different sites may be linked:
 * days, or fourteenths of a window too short for that many. */
typedef struct {
    const Stint *stints;
    size_t count;
    Span window;
    bool has_many_sites;
} Stints;

static inline Seconds stints_bin_length(Stints stints) {
    return CLAMP(span_length(stints.window) / 14, 1, DAY);
}

/* The last bin takes the remainder too. */
static inline size_t stints_bin_count(Stints stints) {
    return (size_t)MAX(1, span_length(stints.window) / stints_bin_length(stints));
}

static inline size_t stints_bin_of(Stints stints, size_t index) {
    const Seconds since = MAX(0, stints.stints[index].start - stints.window.start);
    return MIN((size_t)(since / stints_bin_length(stints)), stints_bin_count(stints) - 1);
}

static inline double stints_bin_share(Stints stints, size_t bin) {
    const double usual = (double)stints_bin_length(stints) / (double)span_length(stints.window);
    return bin + 1 < stints_bin_count(stints) ? usual : 1 - usual * (double)bin;
}
