#include "model/markov/redundancy.h"

#include "core/numerics.h"
#include "model/markov/chain.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum { MOST_ITERATIONS = 200 };

#define SETTLED 1e-9
#define NEGLIGIBLE 1e-280

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_root_fsolver, gsl_root_fsolver_free)

double redundancy_mttr(const Redundancy *system) {
    return system->mttr_ratio > 0 ? system->mttr_ratio * system->mttf : system->mttr;
}

static double failure_rate(const Redundancy *system, guint failed) {
    return (system->n - failed) / system->mttf;
}

static double repair_rate(const Redundancy *system, guint failed) {
    return MIN(failed, system->crews) / redundancy_mttr(system);
}

double redundancy_mttf(const Redundancy *system) {
    double total = 0;
    double passage = 0;
    for (guint failed = 0; failed < system->k; failed++) {
        passage = (1 + passage * repair_rate(system, failed)) / failure_rate(system, failed);
        total += passage;
    }
    return total;
}

double redundancy_gain(const Redundancy *system) {
    return redundancy_mttf(system) * failure_rate(system, 0);
}

/* The long-run time in working states, over that in state k. */
static double odds_of_working(const Redundancy *system) {
    double odds = 0;
    for (guint failed = 0; failed < system->k; failed++) {
        odds = (1 + odds) * repair_rate(system, failed + 1) / failure_rate(system, failed);
    }
    return odds;
}

double redundancy_unavailability(const Redundancy *system) {
    return 1 / (1 + odds_of_working(system));
}

/* From the likeliest state outward, so that no weight overflows. */
void redundancy_states(const Redundancy *system, double *shares) {
    guint peak = 0;
    while (peak < system->k && failure_rate(system, peak) > repair_rate(system, peak + 1)) {
        peak++;
    }
    double total = shares[peak] = 1;
    for (guint i = peak; i > 0; i--) {
        total += shares[i - 1] = shares[i] * repair_rate(system, i) / failure_rate(system, i - 1);
    }
    for (guint i = peak; i < system->k; i++) {
        total += shares[i + 1] = shares[i] * failure_rate(system, i) / repair_rate(system, i + 1);
    }
    for (guint i = 0; i <= system->k; i++) {
        shares[i] /= total;
    }
}

/* The chance of each number of failed devices at a time. */
typedef struct {
    double hours;
    double shares[REDUNDANCY_LARGEST_K + 1];
} Moment;

#define ALL_UP ((Moment){0, {1}})

static void move_on(Chain *chain, Moment *moment, double hours) {
    chain_advance(chain, moment->shares, hours - moment->hours);
    moment->hours = hours;
}

static Chance survival_of(const Moment *moment, guint k) {
    Chance chance = {0, moment->shares[k]};
    for (guint failed = 0; failed < k; failed++) {
        chance.up += moment->shares[failed];
    }
    return chance;
}

static bool has_same_shape(const Moment *early, const Moment *late, guint k) {
    const double kept = survival_of(late, k).up / survival_of(early, k).up;
    bool is_same = kept > 0;
    for (guint i = 0; is_same && i < k; i++) {
        is_same = fabs(late->shares[i] - kept * early->shares[i]) <=
                  SETTLED * late->shares[i] + NEGLIGIBLE;
    }
    return is_same;
}

/* The systems that still work forget their start, and from then on fail at a constant rate. Finds
 * such a moment before `latest`, or else one whose time is infinite. */
static Moment settle(const Redundancy *system, Chain *chain, double latest) {
    const double quickest = fmax(failure_rate(system, 0), repair_rate(system, system->k - 1));
    const int first = ilogb(system->k / quickest);
    Moment moment = ALL_UP;
    for (int level = first; ldexp(1, level) < latest; level++) {
        const Moment before = moment;
        move_on(chain, &moment, ldexp(1, level));
        if (has_same_shape(&before, &moment, system->k)) {
            return moment;
        }
    }
    moment.hours = INFINITY;
    return moment;
}

static Chance survival_after(const Redundancy *system, const Moment *settled, double hours) {
    const guint last = system->k - 1;
    const Chance then = survival_of(settled, system->k);
    const double rate = settled->shares[last] / then.up * failure_rate(system, last);
    return chance_both(then, chance_of_hazard(rate * (hours - settled->hours)));
}

void redundancy_reliability(const Redundancy *system, const double *hours, size_t count,
                            Chance *reliability) {
    g_autoptr(Chain) chain = chain_new(system->k + 1);
    for (guint failed = 0; failed < system->k; failed++) {
        chain_add(chain, failed, failed + 1, failure_rate(system, failed));
        if (failed > 0) {
            chain_add(chain, failed, failed - 1, repair_rate(system, failed));
        }
    }
    double latest = 0;
    for (size_t i = 0; i < count; i++) {
        latest = fmax(latest, hours[i]);
    }
    const Moment settled = settle(system, chain, latest);
    Moment moment = ALL_UP;
    for (size_t i = 0; i < count; i++) {
        if (hours[i] >= settled.hours) {
            reliability[i] = chance_normalised(survival_after(system, &settled, hours[i]));
            continue;
        }
        if (hours[i] < moment.hours) {
            moment = ALL_UP;
        }
        move_on(chain, &moment, hours[i]);
        reliability[i] = chance_normalised(survival_of(&moment, system->k));
    }
}

typedef struct {
    Redundancy system;
    double log_odds; /* of working, at the target */
    double hours;    /* NaN for the long run */
} Goal;

/* Rises with the MTTF. On log odds it is nearly straight, so the root takes few steps. */
static double surplus(double log_mttf, void *data) {
    Goal *goal = data;
    goal->system.mttf = exp(log_mttf);
    Chance chance = {odds_of_working(&goal->system), 1};
    if (!isnan(goal->hours)) {
        redundancy_reliability(&goal->system, &goal->hours, 1, &chance);
    }
    const double odds = chance.down > 0 ? chance.up / chance.down : INFINITY;
    return log(CLAMP(odds, DBL_MIN, DBL_MAX)) - goal->log_odds;
}

/* Widens the bracket from a guess, as far as 1e100 times either way. */
static bool find_bracket(Goal *goal, double guess, double *low, double *high) {
    const bool is_enough = surplus(guess, goal) > 0;
    double near = guess;
    for (int width = 1; width <= 256; width *= 2) {
        const double far = is_enough ? guess - width : guess + width;
        if ((surplus(far, goal) > 0) != is_enough) {
            *low = fmin(near, far);
            *high = fmax(near, far);
            return true;
        }
        near = far;
    }
    return false;
}

static bool solve(Goal *goal, double guess, double *mttf, GError **error) {
    numerics_init();
    double low = 0;
    double high = 0;
    gsl_function function = {surplus, goal};
    g_autoptr(gsl_root_fsolver) solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    bool ok = solver != NULL && find_bracket(goal, log(guess), &low, &high) &&
              gsl_root_fsolver_set(solver, &function, low, high) == GSL_SUCCESS;
    for (int i = 0; ok && i < MOST_ITERATIONS; i++) {
        ok = gsl_root_fsolver_iterate(solver) == GSL_SUCCESS;
        if (ok && gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) < 1e-12) {
            *mttf = exp(gsl_root_fsolver_root(solver));
            return true;
        }
    }
    return error_set(error, ERROR_NUMERIC, "no MTTF within reach meets this target");
}

bool redundancy_require_reliability(Redundancy *system, double target, double hours,
                                    GError **error) {
    Goal goal = {*system, log(target) - log1p(-target), hours};
    return solve(&goal, hours * system->n / system->k, &system->mttf, error);
}

bool redundancy_require_unavailability(Redundancy *system, double target, GError **error) {
    Goal goal = {*system, log1p(-target) - log(target), NAN};
    return solve(&goal, system->mttr * system->n, &system->mttf, error);
}
