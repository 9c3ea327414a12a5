/* An outage as the estimators see it, or the part of one that falls to one cause or severity. */
#pragma once

#include "core/figures.h"

typedef struct {
    Instant start;
    Instant end;  /* of the whole outage, or of the window if that is sooner */
    double hours; /* impaired, in the window */
    double depth; /* the mean over them; 1 if there are none */
    const char *labels[LABEL_KINDS];
    float jitter; /* seconds to add to the start, to undo the export's rounding */
    float load;   /* when it began, over the site's mean while up; NaN if not known */
    guint site;   /* its place among the scored sites */
    bool is_failure;
    bool is_repaired;
    bool is_mixed[LABEL_KINDS]; /* its tickets differ in that label */
} OutagePart;

static inline double part_downtime_hours(const OutagePart *part) {
    return part->hours * part->depth;
}

/* Some of them, and the stretches of the window within which those of different sites may be
 * linked: days, or fourteenths of a window too short for that many. */
typedef struct {
    const OutagePart *items;
    size_t count;
    Span window;
    bool has_many_sites;
} OutageParts;

static inline OutageParts parts_from_array(const GArray *parts, Span window, size_t site_count) {
    return (OutageParts){(const OutagePart *)parts->data, parts->len, window, site_count > 1};
}

static inline Seconds parts_bin_length(OutageParts parts) {
    return CLAMP(span_length(parts.window) / 14, 1, DAY);
}

/* The last bin takes the remainder too. */
static inline size_t parts_bin_count(OutageParts parts) {
    return (size_t)MAX(1, span_length(parts.window) / parts_bin_length(parts));
}

static inline size_t parts_bin_of(OutageParts parts, size_t index) {
    const Seconds since = MAX(0, parts.items[index].start - parts.window.start);
    return MIN((size_t)(since / parts_bin_length(parts)), parts_bin_count(parts) - 1);
}

static inline double parts_bin_share(OutageParts parts, size_t bin) {
    const double usual = (double)parts_bin_length(parts) / (double)span_length(parts.window);
    return bin + 1 < parts_bin_count(parts) ? usual : 1 - usual * (double)bin;
}
