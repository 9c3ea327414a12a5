#include "fit/reliability.h"

#include "fit/poisson.h"

#include <math.h>

static double ratio(double amount, double base) {
    return base > 0 ? amount / base : NAN;
}

bool reliability_estimate(Totals totals, bool has_tickets, Reliability *reliability,
                          GError **error) {
    const Seconds exposure = totals.service - totals.planned;
    const double uptime = has_tickets && exposure > 0 ? to_hours(exposure - totals.downtime) : NAN;
    double fewest = 0;
    double most = 0;
    if (!poisson_bounds(totals.failures, &fewest, &most, error)) {
        return false;
    }
    *reliability = (Reliability){
        .service_hours = to_hours(totals.service),
        .exposure_hours = to_hours(exposure),
        .planned_hours = to_hours(totals.planned),
        .downtime_hours = to_hours(totals.downtime),
        .failures = totals.failures,
        .repairs = totals.repairs,
        .availability = ratio(uptime, to_hours(exposure)),
        .mtbf_hours = ratio(uptime, (double)totals.failures),
        .mtbf_low = ratio(uptime, most),
        .mtbf_high = ratio(uptime, fewest),
        .mttr_hours = ratio(to_hours(totals.downtime), (double)totals.repairs),
    };
    return true;
}
