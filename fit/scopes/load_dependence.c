#include "fit/scopes/load_dependence.h"

enum { FEWEST_FAILURES = 20, BISECTIONS = 30 };
/* Below this the profiles are flat, and there is no high load to compare with. */
#define LEAST_VARIANCE 1e-9

/* The likelihood is concave, so its slope falls through zero once. The bounds keep the base rate
 * and the rate at the highest load from going below zero. */
static double likeliest_share(const double *excesses, size_t count, double peak) {
    double low = -1 / (peak - 1);
    double high = 1;
    for (int step = 0; step < BISECTIONS; step++) {
        const double share = (low + high) / 2;
        double slope = 0;
        for (size_t i = 0; i < count; i++) {
            slope += excesses[i] / (1 + share * excesses[i]);
        }
        *(slope > 0 ? &low : &high) = share;
    }
    return (low + high) / 2;
}

static LoadExposure sum_exposures(const SiteRecord *records, size_t count) {
    LoadExposure sum = {0};
    for (size_t i = 0; i < count; i++) {
        const LoadExposure own = records[i].load;
        sum = (LoadExposure){sum.uptime_hours + own.uptime_hours, sum.load_hours + own.load_hours,
                             sum.variance + own.variance, MAX(sum.peak, own.peak)};
    }
    return sum;
}

LoadDependence load_dependence_fit(const SiteRecord *records, size_t site_count,
                                   OutageParts parts) {
    const LoadExposure exposure = sum_exposures(records, site_count);
    g_autofree double *excesses = g_new(double, parts.count);
    g_autofree double *days = g_new0(double, parts_bin_count(parts));
    size_t count = 0;
    double score = 0;
    for (size_t i = 0; i < parts.count; i++) {
        if (parts.items[i].is_failure && !isnan(parts.items[i].load)) {
            excesses[count] = parts.items[i].load - 1;
            days[parts_bin_of(parts, i)] += excesses[count];
            score += excesses[count++];
        }
    }
    if (count < FEWEST_FAILURES || exposure.variance < LEAST_VARIANCE * (double)count) {
        return (LoadDependence){test_too_few((int64_t)count), NAN, NAN, NAN};
    }
    /* One storm at the busy hour is no evidence, so the spread between days counts too. */
    double between_days = 0;
    for (size_t bin = 0; bin < parts_bin_count(parts); bin++) {
        between_days += pow(days[bin] - score * parts_bin_share(parts, bin), 2);
    }
    const double z = score / sqrt(fmax(exposure.variance, between_days));
    const double share = likeliest_share(excesses, count, exposure.peak);
    return (LoadDependence){test_from_p((int64_t)count, z, erfc(fabs(z) / G_SQRT2)), share,
                            (1 - share) * (double)count / exposure.uptime_hours,
                            share * (double)count / exposure.load_hours};
}
