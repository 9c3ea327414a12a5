#include "fit/stats/repair.h"

#include "core/sort.h"
#include "fit/stats/lognormal.h"

enum { FEWEST_FOR_LAWS = 10, MOST_COMPARISONS = 200 };

#define QUICK_HOURS (5.0 / 60)
/* Products of many fractions miss an exact half or tenth by about this much. */
#define SLACK 1e-9

typedef struct {
    double hours;
    double survival; /* just after it */
} Step;

/* `steps` has room for each ended duration. Returns how many differ. */
static size_t kaplan_meier(Durations durations, Step *steps) {
    const double *hours = durations.hours;
    size_t count = 0;
    size_t censored = durations.ended;
    double survival = 1;
    for (size_t i = 0; i < durations.ended; i++) {
        while (censored < durations.count && hours[censored] < hours[i]) {
            censored++;
        }
        survival *= 1 - 1 / (double)(durations.ended - i + durations.count - censored);
        count -= count > 0 && steps[count - 1].hours == hours[i];
        steps[count++] = (Step){hours[i], survival};
    }
    return count;
}

/* Unknown if too few were seen for any to lie beyond it, or if open outages hide it. */
static double percentile(const Step *steps, size_t count, size_t seen, double beyond) {
    for (size_t i = 0; (double)seen * beyond >= 1 - SLACK && i < count; i++) {
        if (steps[i].survival <= beyond + SLACK) {
            const bool is_tie = steps[i].survival >= beyond - SLACK && i + 1 < count;
            return is_tie ? (steps[i].hours + steps[i + 1].hours) / 2 : steps[i].hours;
        }
    }
    return NAN;
}

static double quick_share(const Step *steps, size_t count) {
    double share = count > 0 ? 0 : NAN;
    for (size_t i = 0; i < count && steps[i].hours <= QUICK_HOURS + SLACK; i++) {
        share = 1 - steps[i].survival;
    }
    return share;
}

/* About evenly spaced on a logarithmic scale of hours. */
static void add_points(const Step *steps, size_t count, size_t most_points, GArray *points) {
    const size_t first = count > 0 && steps[0].hours == 0 ? 1 : 0;
    if (first >= count || most_points < 2) {
        return;
    }
    const double factor =
        pow(steps[count - 1].hours / steps[first].hours, 1 / (double)(most_points - 1));
    double next = 0;
    for (size_t i = first; i < count; i++) {
        if (steps[i].hours >= next || i + 1 == count) {
            const PlotPoint point = {PLOT_REPAIRS, -1, steps[i].hours, steps[i].survival};
            g_array_append_val(points, point);
            next = steps[i].hours * factor;
        }
    }
}

static void fit_laws(Durations durations, RepairTimes *repair) {
    double total = 0;
    for (size_t i = 0; i < durations.count; i++) {
        const double hours = durations.hours[i] > 0 ? durations.hours[i] : durations.shortest;
        total += hours;
        durations.hours[i] = log(hours);
    }
    const LogSample sample = {durations.hours, durations.ended, durations.count};
    const double mean = total / (double)durations.ended;
    repair->laws[LAW_EXPONENTIAL] =
        (LawFit){mean, 1, 2 + 2 * (double)durations.ended * (log(mean) + 1)};
    repair->laws[LAW_LOGNORMAL] = lognormal_fit(sample);
    repair->laws[LAW_WEIBULL] = weibull_fit(sample);
    /* With the others unfitted the times are all alike, and the exponential has won nothing. */
    const bool has_rival =
        !isnan(repair->laws[LAW_LOGNORMAL].aic) || !isnan(repair->laws[LAW_WEIBULL].aic);
    repair->best = has_rival ? LAW_EXPONENTIAL : LAW_NONE;
    for (RepairLaw law = LAW_LOGNORMAL; has_rival && law < LAW_COUNT; law++) {
        repair->best = repair->laws[law].aic < repair->laws[repair->best].aic ? law : repair->best;
    }
}

static double distance_to_best(const Step *steps, size_t count, const RepairTimes *repair) {
    double distance = 0;
    double compared = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (compared - steps[i].survival >= 1.0 / MOST_COMPARISONS && steps[i].hours > 0) {
            const double law =
                law_survival(repair->best, repair->laws[repair->best], steps[i].hours);
            const double before = i > 0 ? steps[i - 1].survival : 1;
            distance = fmax(distance, fmax(law - steps[i].survival, before - law));
            compared = steps[i].survival;
        }
    }
    return distance;
}

RepairTimes repair_fit(Durations durations, size_t most_points, GArray *points) {
    g_autofree Step *steps = g_new(Step, durations.ended);
    if (durations.count > 0) {
        sort_magnitudes(durations.hours, durations.ended);
        sort_magnitudes(durations.hours + durations.ended, durations.count - durations.ended);
    }
    const size_t count = kaplan_meier(durations, steps);
    RepairTimes repair = {.n = (int64_t)durations.count,
                          .censored = (int64_t)(durations.count - durations.ended),
                          .median_hours = percentile(steps, count, durations.count, 0.5),
                          .p90_hours = percentile(steps, count, durations.count, 0.1),
                          .p99_hours = percentile(steps, count, durations.count, 0.01),
                          .quick_share = quick_share(steps, count),
                          .best_distance = NAN};
    for (RepairLaw law = 0; law < LAW_COUNT; law++) {
        repair.laws[law] = (LawFit){NAN, NAN, NAN};
    }
    if (durations.ended >= FEWEST_FOR_LAWS) {
        add_points(steps, count, most_points, points);
        fit_laws(durations, &repair);
    }
    if (repair.best != LAW_NONE) {
        repair.best_distance = distance_to_best(steps, count, &repair);
    }
    return repair;
}
