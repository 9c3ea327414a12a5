#include "fit/scopes/reliability.h"

#include "fit/stats/poisson.h"

#include <math.h>

static double ratio(double amount, double base) {
    return base > 0 ? amount / base : NAN;
}

bool reliability_estimate(Totals totals, Seconds uptime, bool has_tickets, Reliability *reliability,
                          GError **error) {
    const Seconds exposure = totals.service - totals.planned;
    const bool is_known = has_tickets && exposure > 0;
    const double up = is_known ? to_hours(uptime) : NAN;
    double fewest = 0;
    double most = 0;
    if (!poisson_bounds(totals.failures, &fewest, &most, error)) {
        return false;
    }
    *reliability = (Reliability){
        .service_hours = to_hours(totals.service),
        .exposure_hours = to_hours(exposure),
        .planned_hours = to_hours(totals.planned),
        .impaired_hours = to_hours(totals.impaired),
        .downtime_hours = totals_downtime_hours(totals),
        .failures = totals.failures,
        .repairs = totals.repairs,
        .availability = is_known ? ((double)exposure - totals.downtime) / (double)exposure : NAN,
        .mtbf_hours = ratio(up, (double)totals.failures),
        .mtbf_low = ratio(up, most),
        .mtbf_high = ratio(up, fewest),
        .mttr_hours = ratio(to_hours(totals.impaired), (double)totals.repairs),
    };
    return true;
}
