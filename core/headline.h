/* The network's totals over some period, from which its headline figures follow. */
#pragma once

#include "core/span.h"

#include <math.h>

typedef struct {
    double loss;
    double lost;
} HeadlineLoss;

typedef struct {
    Span window; /* empty if there is no such period */
    double exposure_hours;
    double impaired_hours;
    double downtime_hours;
    int64_t failures;
    int64_t repairs;
    HeadlineLoss *metrics; /* one for each metric */
} Headline;

static inline bool headline_exists(const Headline *headline) {
    return span_length(headline->window) > 0 && headline->exposure_hours > 0;
}

static inline double headline_availability(const Headline *headline) {
    return 1 - headline->downtime_hours / headline->exposure_hours;
}

static inline double headline_mtbf(const Headline *headline) {
    const double uptime = headline->exposure_hours - headline->impaired_hours;
    return headline->failures > 0 ? uptime / (double)headline->failures : NAN;
}

static inline double headline_mttr(const Headline *headline) {
    return headline->repairs > 0 ? headline->impaired_hours / (double)headline->repairs : NAN;
}

/* A sum that stays NaN until one known term is added. */
static inline void add_known(double *sum, double term) {
    if (!isnan(term)) {
        *sum = (isnan(*sum) ? 0 : *sum) + term;
    }
}

/* With no downtime, and no loss known. The caller frees `metrics`. */
static inline Headline headline_new(Span window, guint metric_count) {
    const Headline headline = {window, .metrics = g_new(HeadlineLoss, metric_count)};
    for (guint i = 0; i < metric_count; i++) {
        headline.metrics[i] = (HeadlineLoss){NAN, NAN};
    }
    return headline;
}
