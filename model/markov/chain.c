#include "model/markov/chain.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

#define NEGLIGIBLE 1e-305
/* Expected jumps in the first matrix's span, and in one sum, whose first weight is exp(-jumps). */
#define JUMPS_IN_STEP 16.0
#define JUMPS_IN_SUM 512.0

typedef struct {
    guint from;
    guint to;
    double rate;
} Transition;

struct Chain {
    guint states;
    GArray *transitions;
    double *exit_rates;
    double pace;        /* of the uniformised chain; above every exit rate */
    double spare_jumps; /* how much more summing is cheaper than building the matrices */
    GPtrArray *squares; /* the matrices of 1, 2, 4, ... steps */
    bool is_settled;    /* further squares would equal the last */
};

Chain *chain_new(guint states) {
    Chain *chain = g_new(Chain, 1);
    *chain = (Chain){.states = states,
                     .transitions = g_array_new(FALSE, FALSE, sizeof(Transition)),
                     .exit_rates = g_new0(double, states),
                     .spare_jumps = (double)states * states / 2,
                     .squares = g_ptr_array_new_with_free_func(g_free)};
    return chain;
}

void chain_free(Chain *chain) {
    if (chain != NULL) {
        g_array_unref(chain->transitions);
        g_free(chain->exit_rates);
        g_ptr_array_unref(chain->squares);
        g_free(chain);
    }
}

void chain_add(Chain *chain, guint from, guint to, double rate) {
    const Transition transition = {from, to, rate};
    g_array_append_val(chain->transitions, transition);
    chain->exit_rates[from] += rate;
    /* The margin keeps 1 - exit / pace well away from cancelling. */
    chain->pace = fmax(chain->pace, 1.0625 * chain->exit_rates[from]);
}

/* Also drops what is about to be subnormal, which some processors are slow at. */
static void normalise(double *distribution, guint states) {
    double total = 0;
    for (guint i = 0; i < states; i++) {
        total += distribution[i];
    }
    for (guint i = 0; i < states; i++) {
        distribution[i] = distribution[i] < NEGLIGIBLE ? 0 : distribution[i] / total;
    }
}

static void jump(const Chain *chain, const double *before, double *after) {
    const double interval = 1 / chain->pace;
    for (guint i = 0; i < chain->states; i++) {
        after[i] = before[i] * (1 - chain->exit_rates[i] * interval);
    }
    for (guint i = 0; i < chain->transitions->len; i++) {
        const Transition *move = &g_array_index(chain->transitions, Transition, i);
        after[move->to] += before[move->from] * (move->rate * interval);
    }
}

static void sum_jumps(const Chain *chain, double *distribution, double jumps) {
    const guint states = chain->states;
    g_autofree double *before = g_memdup2(distribution, states * sizeof(double));
    g_autofree double *after = g_new0(double, states);
    memset(distribution, 0, states * sizeof(double));
    double weight = exp(-jumps);
    for (guint count = 1; weight > NEGLIGIBLE; count++) {
        cblas_daxpy((int)states, weight, before, 1, distribution, 1);
        jump(chain, before, after);
        memcpy(before, after, states * sizeof(double));
        weight *= jumps / count;
    }
    normalise(distribution, states);
}

static double step_hours(const Chain *chain) {
    return exp2(floor(log2(JUMPS_IN_STEP / chain->pace)));
}

static double *first_matrix(const Chain *chain) {
    const size_t states = chain->states;
    double *matrix = g_new0(double, states *states);
    for (size_t i = 0; i < states; i++) {
        matrix[i * states + i] = 1;
        sum_jumps(chain, &matrix[i * states], chain->pace * step_hours(chain));
    }
    return matrix;
}

static double *next_square(Chain *chain) {
    const size_t states = chain->states;
    const int side = (int)states;
    const double *last = g_ptr_array_index(chain->squares, chain->squares->len - 1);
    double *square = g_new0(double, states *states);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, side, side, side, 1, last, side, last,
                side, 0, square, side);
    for (size_t i = 0; i < states; i++) {
        normalise(&square[i * states], chain->states);
    }
    chain->is_settled = true;
    for (size_t i = 0; i < states * states; i++) {
        chain->is_settled &= fabs(square[i] - last[i]) <= 1e-13 * last[i] + NEGLIGIBLE;
    }
    return square;
}

static void apply_square(Chain *chain, guint level, double *distribution) {
    while (chain->squares->len <= level && !chain->is_settled) {
        g_ptr_array_add(chain->squares,
                        chain->squares->len == 0 ? first_matrix(chain) : next_square(chain));
    }
    const double *matrix = g_ptr_array_index(chain->squares, MIN(level, chain->squares->len - 1));
    const int side = (int)chain->states;
    g_autofree double *before = g_memdup2(distribution, chain->states * sizeof(double));
    cblas_dgemv(CblasRowMajor, CblasTrans, side, side, 1, matrix, side, before, 1, 0, distribution,
                1);
    normalise(distribution, chain->states);
}

void chain_advance(Chain *chain, double *distribution, double hours) {
    const double jumps = chain->pace * hours;
    if (jumps == 0) {
        return;
    }
    if (chain->squares->len == 0 && jumps <= chain->spare_jumps) {
        chain->spare_jumps -= jumps;
        const guint sums = (guint)ceil(jumps / JUMPS_IN_SUM);
        for (guint i = 0; i < sums; i++) {
            sum_jumps(chain, distribution, jumps / sums);
        }
        return;
    }
    const double step = step_hours(chain);
    while (hours >= step) {
        const int level = ilogb(hours) - ilogb(step);
        apply_square(chain, (guint)level, distribution);
        hours -= ldexp(step, level);
    }
    sum_jumps(chain, distribution, chain->pace * hours);
}
