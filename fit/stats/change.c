#include "fit/stats/change.h"

#define NORMAL_QUANTILE 1.96
/* With nothing changed, rates drift from the others' by about these shares: those of a whole set of
 * sites together, and each site's by itself. */
#define COMMON_DRIFT 0.15
#define SITE_DRIFT 0.3

/* One arm in one period. Variances are those of the total's logarithm. */
typedef struct {
    double count; /* half an event is added to this and to the total, so that neither is 0 */
    double total;
    double day_variance;
} Sum;

typedef struct {
    guint sites;
    Sum earlier;
    Sum after;
    double site_variance; /* of the logarithm of after over earlier */
    double bursts;        /* the variance of the sites' counts, over that of independent events */
} Move;

static const ChangeEvent *event_at(const ChangeArm *arm, guint index) {
    return &g_array_index(arm->events, ChangeEvent, index);
}

/* The jackknife: a total that hangs on one storm or one freak ticket can then prove nothing. */
static double vary_by_day(const double *by_day, guint days, double total) {
    double sum = 0;
    double squares = 0;
    for (guint day = 0; day < days; day++) {
        const double shift = log1p(-by_day[day] / total);
        sum += shift;
        squares += shift * shift;
    }
    return squares - sum * sum / days;
}

static Sum sum_period(const ChangeArm *arm, bool is_after, guint days) {
    g_autofree double *by_day = g_new0(double, days);
    Sum sum = {.count = 0.5};
    for (guint i = 0; i < arm->events->len; i++) {
        const ChangeEvent *event = event_at(arm, i);
        sum.total += 0.5 * event->size / arm->events->len;
        if (event->is_after == is_after) {
            sum.count++;
            sum.total += event->size;
            by_day[event->day] += event->size;
        }
    }
    sum.day_variance = vary_by_day(by_day, days, sum.total);
    return sum;
}

static Move measure_move(const ChangeArm *arm, guint days) {
    Move move = {.sites = arm->sites,
                 .earlier = sum_period(arm, false, days),
                 .after = sum_period(arm, true, days)};
    const double trend = move.after.count / move.earlier.count;
    g_autofree double *excess_counts = g_new0(double, arm->sites);
    g_autofree double *excess_shares = g_new0(double, arm->sites);
    for (guint i = 0; i < arm->events->len; i++) {
        const ChangeEvent *event = event_at(arm, i);
        excess_counts[event->site] += event->is_after ? 1 : -trend;
        excess_shares[event->site] +=
            event->size / (event->is_after ? move.after.total : -move.earlier.total);
    }
    for (guint site = 0; arm->sites > 1 && site < arm->sites; site++) {
        move.bursts += pow(excess_counts[site], 2) / (move.after.count * (1 + trend));
        move.site_variance += pow(excess_shares[site], 2) * arm->sites / (arm->sites - 1);
    }
    return move;
}

/* The squared coefficient of variation of the sizes. A few outages seldom show the long tail, so it
 * is taken from all. */
static double size_spread(const ChangeArm arms[ARM_COUNT]) {
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (Arm arm = 0; arm < ARM_COUNT; arm++) {
        for (guint i = 0; i < arms[arm].events->len; i++) {
            count++;
            sum += event_at(&arms[arm], i)->size;
            squares += pow(event_at(&arms[arm], i)->size, 2);
        }
    }
    return fmax(0, count * squares / (sum * sum) - 1);
}

static double vary_by_chance(Sum sum, double bursts, double spread) {
    return bursts / sum.count + log1p(spread / sum.count);
}

/* Of an arm's move, towards a truth that is higher than it seems, or lower. Heavy days count only
 * in the period that would then have been overstated. */
static double vary_move(Move move, bool is_upward, double bursts, double spread) {
    const Sum over = is_upward ? move.earlier : move.after;
    const Sum under = is_upward ? move.after : move.earlier;
    return fmax(move.site_variance, fmax(over.day_variance, vary_by_chance(over, bursts, spread)) +
                                        vary_by_chance(under, bursts, spread));
}

static double margin(Move changed, Move others, bool is_upward, double spread) {
    const double bursts = fmax(1, others.bursts);
    return exp(NORMAL_QUANTILE *
               sqrt(vary_move(changed, is_upward, bursts, spread) +
                    vary_move(others, !is_upward, bursts, spread) + COMMON_DRIFT * COMMON_DRIFT +
                    SITE_DRIFT * SITE_DRIFT / changed.sites));
}

static Change estimate(const ChangeArm arms[ARM_COUNT], guint days) {
    if (MIN(arms[ARM_CHANGED].events->len, arms[ARM_OTHERS].events->len) < CHANGE_FEWEST_EVENTS) {
        return CHANGE_UNKNOWN;
    }
    const Move changed = measure_move(&arms[ARM_CHANGED], days);
    const Move others = measure_move(&arms[ARM_OTHERS], days);
    const double spread = size_spread(arms);
    const double ratio =
        changed.after.total / changed.earlier.total / (others.after.total / others.earlier.total);
    const Interval interval = {ratio / margin(changed, others, false, spread),
                               ratio * margin(changed, others, true, spread)};
    return (Change){EFFECT_UNCLEAR, ratio, interval};
}

static Change estimate_without_new(const ChangeArm arms[ARM_COUNT], Arm arm, guint days) {
    g_autoptr(GArray) of_old = g_array_new(FALSE, FALSE, sizeof(ChangeEvent));
    for (guint i = 0; i < arms[arm].events->len; i++) {
        const ChangeEvent *event = event_at(&arms[arm], i);
        g_array_append_vals(of_old, event, event->may_be_new ? 0 : 1);
    }
    ChangeArm old_arms[ARM_COUNT] = {arms[ARM_CHANGED], arms[ARM_OTHERS]};
    old_arms[arm].events = of_old;
    return estimate(old_arms, days);
}

/* New sites make their arm seem to get worse, so a verdict must also hold without them. */
Change change_estimate(const ChangeArm arms[ARM_COUNT], guint days) {
    Change change = estimate(arms, days);
    const double low = estimate_without_new(arms, ARM_CHANGED, days).interval.low;
    const double high = estimate_without_new(arms, ARM_OTHERS, days).interval.high;
    if (change.effect == EFFECT_TOO_SHORT || isnan(high)) {
        return CHANGE_UNKNOWN;
    }
    change.interval = (Interval){isnan(low) ? 0 : fmin(change.interval.low, low),
                                 fmax(change.interval.high, high)};
    change.effect = change.interval.high < 1  ? EFFECT_BETTER
                    : change.interval.low > 1 ? EFFECT_WORSE
                                              : EFFECT_UNCLEAR;
    return change;
}
