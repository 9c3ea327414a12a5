#include "cli/model/intervals.h"

#include "report/answer/pairing.h"

#include <float.h>

enum { MOST_SHORT_STEPS = 32, SEED = 1 };

#define SHORT_STEP 1e-3
#define ROUNDING 1e-14

typedef struct {
    const Model *model;
    const Options *options;
    ModelContext context;
    const Doubts *doubts;
    const ModelAnswer *answer;
    const GArray *cells;
    Reach *reaches; /* of each cell so far; NaN once a probe could not tell */
} Probing;

static const ResultCell *cell_at(const Probing *probing, guint index) {
    return &g_array_index(probing->cells, ResultCell, index);
}

static double value_of(const ResultCell *cell) {
    return answer_cell(cell->column, cell->row)->number;
}

static bool is_share(const ResultCell *cell) {
    const Form form = cell->column->heading.form;
    return form == FORM_PERCENT || form == FORM_PROBABILITY;
}

static double to_scale(const ResultCell *cell, double value) {
    return log(fmax(value, DBL_MIN)) - (is_share(cell) ? log(fmax(1 - value, DBL_EPSILON / 2)) : 0);
}

static double moved_by(const ResultCell *cell, double move) {
    const double place = to_scale(cell, value_of(cell)) + move;
    return move == 0 ? value_of(cell) : is_share(cell) ? 1 / (1 + exp(-place)) : exp(place);
}

/* How far each result moves with the shifts as they are set. Sets them back. */
static double *probe(const Probing *probing, GError **error) {
    g_autoptr(ModelAnswer) shifted =
        model_evaluate(probing->model, probing->options, probing->context, error);
    for (guint p = 0; p < FITTED_DOUBTS; p++) {
        for (guint i = 0; i < probing->doubts[p].count; i++) {
            probing->doubts[p].each[i].shift = 0;
        }
    }
    double *moves =
        shifted != NULL ? pairing_values(probing->answer, probing->cells, shifted) : NULL;
    for (guint i = 0; moves != NULL && i < probing->cells->len; i++) {
        const ResultCell *cell = cell_at(probing, i);
        const double value = value_of(cell);
        if (!isnan(moves[i])) {
            moves[i] = fabs(moves[i] - value) <= ROUNDING * value
                           ? 0
                           : to_scale(cell, moves[i]) - to_scale(cell, value);
        }
    }
    return moves;
}

static double *probe_shift(const Probing *probing, const Doubts *doubts, double shift,
                           GError **error) {
    for (guint i = 0; i < doubts->count; i++) {
        doubts->each[i].shift = shift;
    }
    return probe(probing, error);
}

static bool follow_to_ends(const Probing *probing, const Doubts *doubts, Reach reach,
                           GError **error) {
    g_autofree double *low = probe_shift(probing, doubts, -reach.down, error);
    g_autofree double *high = low != NULL ? probe_shift(probing, doubts, reach.up, error) : NULL;
    for (guint i = 0; high != NULL && i < probing->cells->len; i++) {
        const Reach moves = {fmax(0, -fmin(low[i], high[i])), fmax(0, fmax(low[i], high[i]))};
        probing->reaches[i] = isnan(low[i]) || isnan(high[i])
                                  ? (Reach){NAN, NAN}
                                  : reach_both(probing->reaches[i], moves);
    }
    return high != NULL;
}

static bool follow_short_way(const Probing *probing, const GPtrArray *own, GError **error) {
    const bool is_each_alone = own->len <= MOST_SHORT_STEPS;
    const double scale = 1 / SHORT_STEP / (is_each_alone ? 1 : sqrt(MOST_SHORT_STEPS));
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (guint step = 0; step < MIN(own->len, MOST_SHORT_STEPS); step++) {
        for (guint i = 0; i < own->len; i++) {
            Doubt *doubt = g_ptr_array_index(own, i);
            const int sign = is_each_alone ? i == step : g_rand_boolean(random) ? 1 : -1;
            doubt->shift = sign * SHORT_STEP * reach_mean(doubt->own);
        }
        g_autofree double *moves = probe(probing, error);
        if (moves == NULL) {
            return false;
        }
        for (guint i = 0; i < probing->cells->len; i++) {
            const double move = scale * moves[i];
            probing->reaches[i] = reach_both(probing->reaches[i], (Reach){move, move});
        }
    }
    return true;
}

static bool follow_doubts(const Probing *probing, GError **error) {
    g_autoptr(GPtrArray) own = g_ptr_array_new();
    for (guint p = 0; p < FITTED_DOUBTS; p++) {
        const Doubts *doubts = &probing->doubts[p];
        const guint used = doubts_count_used(doubts);
        Reach reach = doubts->common;
        for (guint i = 0; i < doubts->count; i++) {
            if (doubts->each[i].is_used && used == 1) {
                reach = reach_both(reach, doubts->each[i].own);
            } else if (doubts->each[i].is_used) {
                g_ptr_array_add(own, &doubts->each[i]);
            }
        }
        if (used > 0 && reach_mean(reach) > 0 && !follow_to_ends(probing, doubts, reach, error)) {
            return false;
        }
    }
    return follow_short_way(probing, own, error);
}

/* Even a table with no rows has the columns, so that the keys don't come and go. */
static void add_columns(AnswerTable *table) {
    for (guint i = 0; table != NULL && i < table->columns->len; i++) {
        if (answer_is_result(answer_column(table, i))) {
            answer_need_companion(table, answer_column(table, i), IS_INTERVAL);
        }
    }
}

bool intervals_add(const Model *model, const Options *options, ModelContext context,
                   const Doubts *doubts, ModelAnswer *answer, GError **error) {
    add_columns(answer->figures);
    add_columns(answer->curves);
    const AnswerColumn *exact = answer_find(answer->figures, "exact");
    if (exact != NULL && answer_cell(exact, 0)->number == 0) {
        notices_add(answer->notices, SEVERITY_WARNING, "no_intervals",
                    "the intervals of a sampled estimate leave out the doubt about the fitted "
                    "parameters; a --budget that makes it exact brings that in.");
        return true;
    }
    g_autoptr(GArray) cells = pairing_cells(answer);
    g_autofree Reach *reaches = g_new0(Reach, cells->len);
    const Probing probing = {model, options, model_context_again(context, answer), doubts, answer,
                             cells, reaches};
    if (!follow_doubts(&probing, error)) {
        g_prefix_error(error, "at an end of a fitted parameter's interval (see --no-intervals): ");
        return false;
    }
    AnswerColumn *column = NULL;
    for (guint i = 0; i < cells->len; i++) {
        const ResultCell *cell = cell_at(&probing, i);
        column = column == NULL || cell->row == 0
                     ? answer_need_companion(cell->table, cell->column, IS_INTERVAL)
                     : column;
        if (isfinite(value_of(cell)) && !isnan(reaches[i].up)) {
            *answer_cell(column, cell->row) = (Datum){.number = moved_by(cell, -reaches[i].down),
                                                      .high = moved_by(cell, reaches[i].up)};
        }
    }
    return true;
}
