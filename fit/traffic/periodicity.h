/* Is traffic periodic? Whole weeks of it (or whole days, under two weeks) are freed of growth and
 * of the noise's own memory, and the periodogram at the daily and weekly harmonics is tested
 * against its neighbours. Valid from three days, and for steps up to a day. */
#pragma once

#include "fit/stats/spectrum.h"
#include "fit/traffic/hourly.h"

/* Sites and groups are tested on their latest weeks, and the network on more. */
enum { SITE_WEEKS = 16, NETWORK_WEEKS = 104 };

typedef struct {
    size_t most_weeks; /* the latest are used */
    size_t most_points;
    int metric; /* to label the points */
} PeriodicityRules;

MUST_CHECK bool periodicity_test(const Hourly *hourly, PeriodicityRules rules, Fourier *fourier,
                                 Periodicity *periodicity, GArray *points, GError **error);
