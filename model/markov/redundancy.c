#include "model/markov/redundancy.h"

#include "core/numerics.h"
#include "model/markov/chain.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum { MOST_ITERATIONS = 200 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_root_fsolver, gsl_root_fsolver_free)

double redundancy_mttr(const Redundancy *system) {
    return system->mttr_ratio > 0 ? system->mttr_ratio * system->mttf : system->mttr;
}

static double failure_rate(const Redundancy *system, guint failed) {
    return (system->n - failed) / system->mttf;
}

double redundancy_mttf(const Redundancy *system) {
    double total = 0;
    double passage = 0;
    for (guint failed = 0; failed < system->k; failed++) {
        passage = (1 + passage / redundancy_mttr(system)) / failure_rate(system, failed);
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
        odds = (1 + odds) / redundancy_mttr(system) / failure_rate(system, failed);
    }
    return odds;
}

double redundancy_unavailability(const Redundancy *system) {
    return 1 / (1 + odds_of_working(system));
}

void redundancy_reliability(const Redundancy *system, const double *hours, size_t count,
                            Chance *reliability) {
    g_autoptr(Chain) chain = chain_new(system->k + 1);
    for (guint failed = 0; failed < system->k; failed++) {
        chain_add(chain, failed, failed + 1, failure_rate(system, failed));
        if (failed > 0) {
            chain_add(chain, failed, failed - 1, 1 / redundancy_mttr(system));
        }
    }
    for (size_t i = 0; i < count; i++) {
        g_autofree double *distribution = g_new0(double, system->k + 1);
        distribution[0] = 1;
        chain_advance(chain, distribution, hours[i]);
        Chance chance = {0, distribution[system->k]};
        for (guint failed = 0; failed < system->k; failed++) {
            chance.up += distribution[failed];
        }
        reliability[i] = chance_normalised(chance);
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
