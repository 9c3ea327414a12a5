#include "model/stress/lifetime.h"

#include "core/numerics.h"
#include "model/memo.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <string.h>

enum { MOST_STEPS = 100000000, MOST_INTERVALS = 64, DEEPEST_SPLIT = 200, SUMMED_PERIODS = 64 };
enum { MOST_KEPT_HAZARDS = 1 << 24, MOST_DOUBLINGS = 1000 };

#define NEGLIGIBLE 1e-25
/* An error in a survival this small is allowed, since cutting it at NEGLIGIBLE makes a step. */
#define UNNOTICED 1e-22
#define TOLERANCE 1e-9
/* Waiting for the last trace of a heavy-tailed service time would take most of the work. */
#define FORGOTTEN_HAZARD 1e-7
#define WORST_ERROR 1e-6
/* A rule's nodes can miss a fall that is steeper than this within its interval. */
#define STEEPEST_FALL 1e3

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_integration_workspace, gsl_integration_workspace_free)

typedef struct {
    const StressModel *model;
    const Stream *streams;
    guint count;
    double settled; /* from when each hazard is a straight line plus something periodic */
    double period;  /* 0 if nothing repeats */
    double later;   /* hours, in whole periods or not, by which survival_at looks ahead */
    double *hazards;
    GHashTable *kept; /* the hazards at times from `settled` on */
    int64_t budget;
} Life;

/* GLib's own drops the fraction in some versions. */
static guint hash_hours(gconstpointer hours) {
    uint64_t bits = 0;
    memcpy(&bits, hours, sizeof bits);
    return memo_hash(bits);
}

static double growth(const Stream *stream) {
    return rate_long_run(stream->rate) * stream->final_harm;
}

static void find_hazards(Life *life, double hours) {
    const double *kept = g_hash_table_lookup(life->kept, &hours);
    for (guint i = 0; i < life->count; i++) {
        life->hazards[i] =
            kept != NULL ? kept[i] : stream_hazard(&life->streams[i], hours, &life->budget);
    }
    if (kept == NULL && hours >= life->settled &&
        g_hash_table_size(life->kept) < MOST_KEPT_HAZARDS / (life->count + 8)) {
        g_hash_table_insert(life->kept, g_memdup2(&hours, sizeof hours),
                            g_memdup2(life->hazards, life->count * sizeof(double)));
    }
}

/* Once the budget is spent this is 0, which ends every loop; the caller then discards the sum. */
static double survival_at(double hours, void *data) {
    Life *life = data;
    life->budget -= stress_combine_cost(life->model);
    find_hazards(life, hours);
    for (guint i = 0; i < life->count; i++) {
        life->hazards[i] += life->later * growth(&life->streams[i]);
    }
    return life->budget >= 0 ? stress_combine(life->model, life->hazards).up : 0;
}

/* Of a function that never rises. NaN on failure. */
static double area_under(gsl_function *falling, double from, double to, int depth) {
    const double first = GSL_FN_EVAL(falling, from);
    const double middle = (from + to) / 2;
    if (first < NEGLIGIBLE) {
        return 0;
    }
    if (GSL_FN_EVAL(falling, to) * STEEPEST_FALL < first && from < middle && middle < to) {
        return depth == DEEPEST_SPLIT ? NAN
                                      : area_under(falling, from, middle, depth + 1) +
                                            area_under(falling, middle, to, depth + 1);
    }
    g_autoptr(gsl_integration_workspace) space = gsl_integration_workspace_alloc(MOST_INTERVALS);
    double area = NAN;
    double error = INFINITY;
    const int status =
        space == NULL
            ? GSL_ENOMEM
            : gsl_integration_qag(falling, from, to, UNNOTICED * (to - from), TOLERANCE,
                                  MOST_INTERVALS, GSL_INTEG_GAUSS15, space, &area, &error);
    return status == GSL_SUCCESS || error <= WORST_ERROR * area ? area : NAN;
}

/* In spans that double, since the parts of a system may fail on very different scales. */
static double area_to_infinity(gsl_function *falling, double from, double first_span) {
    double area = 0;
    for (int i = 0; i < MOST_DOUBLINGS && !isnan(area); i++) {
        const double span = ldexp(first_span, i);
        if (GSL_FN_EVAL(falling, from) < NEGLIGIBLE) {
            return area;
        }
        area += area_under(falling, from, from + span, 0);
        from += span;
    }
    return NAN;
}

static double next_change(Life *life, double hours) {
    double next = INFINITY;
    for (guint i = 0; i < life->count; i++) {
        const Rate *rate = life->streams[i].rate;
        next = fmin(next, rate_step(rate, rate_step_at(rate, hours) + 1).from_hours);
    }
    life->budget -= life->count;
    return next;
}

/* Piece by piece between the changes of any rate, where the survival has corners. */
static double area_between(Life *life, double from, double to) {
    gsl_function survival = {survival_at, life};
    double area = 0;
    while (from < to && survival_at(from, life) >= NEGLIGIBLE) {
        const double end = fmin(fmin(to, next_change(life, from)), 2 * from + 1.0 / 1024);
        area += area_under(&survival, from, end, 0);
        from = end;
    }
    return area;
}

static double mean_in_period(double number, void *data) {
    Life *life = data;
    life->later = number * life->period;
    return area_between(life, life->settled, life->settled + life->period) / life->period;
}

static double survival_later(double hours, void *data) {
    Life *life = data;
    life->later = hours;
    return survival_at(life->settled, life);
}

static double area_once_settled(Life *life) {
    if (life->period == 0) {
        return area_to_infinity(&(gsl_function){survival_later, life}, 0, 1.0 / 1024);
    }
    double sum = 0;
    for (int number = 0; number < SUMMED_PERIODS; number++) {
        sum += mean_in_period(number, life);
    }
    const double slope =
        mean_in_period(SUMMED_PERIODS, life) - mean_in_period(SUMMED_PERIODS - 1, life);
    const double rest = area_to_infinity(&(gsl_function){mean_in_period, life},
                                         SUMMED_PERIODS - 0.5, SUMMED_PERIODS);
    return life->period * (sum + slope / 24 + rest);
}

/* Whether the system works on once every stream that goes on has felled its devices. */
static bool may_last_for_ever(Life *life) {
    for (guint i = 0; i < life->count; i++) {
        life->hazards[i] = growth(&life->streams[i]) > 0 ? INFINITY : 0;
    }
    return stress_combine(life->model, life->hazards).up > 0;
}

static bool find_settling(Life *life) {
    const double tolerance = FORGOTTEN_HAZARD / stress_device_count(life->model);
    for (guint i = 0; i < life->count; i++) {
        const Stream *stream = &life->streams[i];
        const double period = rate_period(stream->rate);
        if (period > 0 && life->period > 0 && period != life->period) {
            return false;
        }
        life->period = fmax(life->period, period);
        life->settled =
            fmax(life->settled, rate_settles_at(stream->rate) + stream_memory(stream, tolerance));
    }
    return true;
}

double lifetime_mean(const StressModel *model) {
    numerics_init();
    const GArray *streams = stress_streams(model);
    g_autofree double *hazards = g_new0(double, streams->len);
    g_autoptr(GHashTable) kept = g_hash_table_new_full(hash_hours, g_double_equal, g_free, g_free);
    Life life = {.model = model,
                 .streams = &g_array_index(streams, Stream, 0),
                 .count = streams->len,
                 .hazards = hazards,
                 .kept = kept,
                 .budget = MOST_STEPS};
    if (may_last_for_ever(&life)) {
        return INFINITY;
    }
    if (!find_settling(&life)) {
        return NAN;
    }
    double mean = area_between(&life, 0, life.settled);
    mean += area_once_settled(&life);
    return life.budget >= 0 ? mean : NAN;
}
