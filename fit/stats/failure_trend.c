#include "fit/stats/failure_trend.h"

#include "fit/stats/exponential.h"

FailureTrend failure_trend_test(Arrivals arrivals, double burstiness) {
    if (arrivals.count < FEWEST_FAILURES_TO_TEST || arrivals.total <= 0) {
        return (FailureTrend){test_too_few((int64_t)arrivals.count), NAN};
    }
    const double n = (double)arrivals.count;
    double shares = 0;
    double logs = 0;
    for (size_t i = 0; i < arrivals.count; i++) {
        const double share = arrivals.times[i] / arrivals.total;
        shares += share;
        /* A failure at the very start owes its zero to rounding; it takes half a mean gap. */
        logs -= log(share > 0 ? share : 0.5 / n);
    }
    const double z = (shares / n - 0.5) * sqrt(12 * n / burstiness);
    return (FailureTrend){test_from_p((int64_t)arrivals.count, z, erfc(fabs(z) / G_SQRT2)),
                          logs > 0 ? (n - 1) / logs : NAN};
}
