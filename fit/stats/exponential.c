#include "fit/stats/exponential.h"

#include "core/sort.h"
#include "fit/stats/weibull.h"

/* Keeps the logarithm finite where two failures fall on one point of the clock. */
#define LEAST_GAP 1e-9

static double p_value(double a) {
    /* The last parabola would turn upward, so from here the tail goes on at its limiting slope. */
    const double far = 2.83;
    if (a < 0.26) {
        return 1 - exp(-12.2204 + 67.459 * a - 110.3 * a * a);
    }
    if (a < 0.51) {
        return 1 - exp(-6.1327 + 20.218 * a - 18.663 * a * a);
    }
    if (a < 0.95) {
        return exp(0.9209 - 3.353 * a + 0.3 * a * a);
    }
    const double near = fmin(a, far);
    return exp(0.731 - 3.009 * near + 0.15 * near * near - 2.16 * (a - near));
}

/* `gaps` are in order, and have a mean of 1. */
static double anderson_darling(const double *gaps, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (double)(2 * i + 1) * (log(-expm1(-gaps[i])) - gaps[count - 1 - i]);
    }
    const double n = (double)count;
    return (-n - sum / n) * (1 + 0.6 / n);
}

/* Evenly spaced on a logarithmic scale of shares, where the exponential is a straight line. */
static void add_points(const double *gaps, size_t count, size_t most_points, GArray *points) {
    size_t last_rank = count;
    for (size_t i = 1; i <= most_points; i++) {
        const size_t rank = (size_t)pow((double)count, 1 - (double)i / (double)most_points);
        if (rank < last_rank) {
            const PlotPoint point = {PLOT_GAPS, -1, gaps[count - rank],
                                     ((double)rank - 0.5) / (double)count};
            g_array_append_val(points, point);
        }
        last_rank = rank;
    }
}

Exponentiality exponential_test(Arrivals arrivals, size_t most_points, GArray *points) {
    /* A clock that stopped at the last failure has no gap after it. */
    const bool has_last_gap =
        arrivals.count > 0 && arrivals.total > arrivals.times[arrivals.count - 1];
    const size_t count = arrivals.count + (has_last_gap ? 1 : 0);
    if (arrivals.count < FEWEST_FAILURES_TO_TEST || arrivals.total <= 0) {
        return (Exponentiality){test_too_few((int64_t)count), NAN, NAN};
    }
    g_autofree double *gaps = g_new(double, count);
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double end = i < arrivals.count ? arrivals.times[i] : arrivals.total;
        const double gap = (end - (i > 0 ? arrivals.times[i - 1] : 0)) / arrivals.total;
        gaps[i] = MAX(gap * (double)count, LEAST_GAP);
        squares += (gaps[i] - 1) * (gaps[i] - 1);
    }
    sort_magnitudes(gaps, count);
    add_points(gaps, count, most_points, points);
    const double statistic = anderson_darling(gaps, count);
    for (size_t i = 0; i < count; i++) {
        gaps[i] = log(gaps[i]);
    }
    return (Exponentiality){test_from_p((int64_t)count, statistic, p_value(statistic)),
                            sqrt(squares / (double)(count - 1)),
                            weibull_fit((LogSample){gaps, count, count}).shape};
}
