#include "model/markov/survivability.h"

#include "model/markov/chain.h"

#include <string.h>

enum { PRIMARY, SECONDARY, TIERS };
enum { STEPS_PER_DOUBLING = 32, MOST_DOUBLINGS = 200, REFINEMENTS = 36 };

#define RELAXED_SHARE 0.01

enum { MOST_STATES = SURVIVABILITY_LARGEST_TIER + SURVIVABILITY_MOST_STAGES };

/* For each tier, the distribution of the number of working points. The first tier's 0 is the first
 * stage of its recovery, and the later stages follow its largest number. */
typedef struct {
    double tiers[TIERS][MOST_STATES];
} State;

struct Survivability {
    Disaster disaster;
    Chain *chains[TIERS]; /* the second is NULL while that tier stays in its steady state */
    State start;
    State steady;
};

static double log_of_sum(double log_a, double log_b) {
    return fmax(log_a, log_b) + log1p(exp(-fabs(log_a - log_b)));
}

/* Balances the flow between i - 1 and i. In logarithms, as the terms span more than a double.
 * `recovery_hours` is infinite for the tier that is repaired from empty like from any state. */
static void find_steady(const Tier *tier, double recovery_hours, double *steady) {
    double log_total = 0;
    steady[0] = 0;
    for (guint i = 1; i <= tier->size; i++) {
        const bool is_repaired = i > 1 || isinf(recovery_hours);
        const double repairs = is_repaired ? steady[i - 1] - log(tier->mttr) : -INFINITY;
        steady[i] = log_of_sum(repairs, -log(recovery_hours)) + log(tier->mttf / i);
        log_total = log_of_sum(log_total, steady[i]);
    }
    for (guint i = 0; i <= tier->size; i++) {
        steady[i] = exp(steady[i] - log_total);
    }
}

/* The long run depends on the recovery's mean alone, and each stage takes a like share of it. */
static void share_among_stages(const Disaster *disaster, double *steady) {
    steady[0] /= disaster->recovery_stages;
    for (guint stage = 1; stage < disaster->recovery_stages; stage++) {
        steady[disaster->primary.size + stage] = steady[0];
    }
}

static Chain *tier_chain(const Tier *tier, double recovery_hours, guint stages) {
    Chain *chain = chain_new(tier->size + stages);
    for (guint i = 1; i <= tier->size; i++) {
        chain_add(chain, i, i - 1, i / tier->mttf);
        if (i > 1 || isinf(recovery_hours)) {
            chain_add(chain, i - 1, i, 1 / tier->mttr);
        }
    }
    for (guint stage = 0; stage < stages; stage++) {
        chain_add(chain, stage > 0 ? tier->size + stage : 0, tier->size + (stage + 1) % stages,
                  stages / recovery_hours);
    }
    return chain;
}

Survivability *survivability_new(const Disaster *disaster) {
    Survivability *model = g_new0(Survivability, 1);
    model->disaster = *disaster;
    find_steady(&disaster->primary, disaster->recovery_hours, model->steady.tiers[PRIMARY]);
    find_steady(&disaster->secondary, INFINITY, model->steady.tiers[SECONDARY]);
    share_among_stages(disaster, model->steady.tiers[PRIMARY]);
    model->chains[PRIMARY] =
        tier_chain(&disaster->primary, disaster->recovery_hours, disaster->recovery_stages);
    model->start.tiers[PRIMARY][0] = 1;
    if (disaster->starts_all_up && !disaster->is_product_form) {
        model->chains[SECONDARY] = tier_chain(&disaster->secondary, INFINITY, 1);
        model->start.tiers[SECONDARY][disaster->secondary.size] = 1;
    } else {
        memcpy(model->start.tiers[SECONDARY], model->steady.tiers[SECONDARY],
               sizeof model->start.tiers[SECONDARY]);
    }
    return model;
}

void survivability_free(Survivability *model) {
    if (model != NULL) {
        chain_free(model->chains[PRIMARY]);
        chain_free(model->chains[SECONDARY]);
        g_free(model);
    }
}

static void advance(Survivability *model, State *state, double hours) {
    for (int tier = 0; tier < TIERS && model->chains[tier] != NULL; tier++) {
        chain_advance(model->chains[tier], state->tiers[tier], hours);
    }
}

static Chance service_in(const Disaster *disaster, const State *state) {
    const guint size = disaster->secondary.size;
    double fewer[SURVIVABILITY_LARGEST_TIER + 2] = {0};
    double at_least[SURVIVABILITY_LARGEST_TIER + 2] = {0};
    for (guint j = 0; j <= size; j++) {
        fewer[j + 1] = fewer[j] + state->tiers[SECONDARY][j];
        at_least[size - j] = at_least[size - j + 1] + state->tiers[SECONDARY][size - j];
    }
    Chance service = {0, 0};
    for (guint i = 0; i < disaster->primary.size + disaster->recovery_stages; i++) {
        const guint working = i <= disaster->primary.size ? i : 0;
        const guint lacking =
            working < disaster->need ? MIN(disaster->need - working, size + 1) : 0;
        service.up += state->tiers[PRIMARY][i] * at_least[lacking];
        service.down += state->tiers[PRIMARY][i] * fewer[lacking];
    }
    return chance_normalised(service);
}

Chance survivability_at(Survivability *model, double hours) {
    State state = model->start;
    advance(model, &state, hours);
    return service_in(&model->disaster, &state);
}

/* The largest ratio to the steady state never grows, so what has settled stays so. */
static bool has_settled(const Survivability *model, const State *state) {
    for (int tier = 0; tier < TIERS; tier++) {
        for (guint i = 0; i < MOST_STATES; i++) {
            const double steady = model->steady.tiers[tier][i];
            if (fabs(state->tiers[tier][i] - steady) > 1e-9 * steady + 1e-280) {
                return false;
            }
        }
    }
    return true;
}

typedef struct {
    double hours;
    Chance service;
} Point;

static double shortest_mean_time(const Disaster *disaster) {
    const Tier *first = &disaster->primary;
    const Tier *second = &disaster->secondary;
    const double in_first = fmin(first->mttf / first->size, first->mttr);
    const double in_second = fmin(second->mttf / MAX(second->size, 1), second->mttr);
    return fmin(disaster->recovery_hours / disaster->recovery_stages, fmin(in_first, in_second));
}

/* Samples the curve until it has settled, in steps of at most about 3% of the time gone by. */
static bool trace(Survivability *model, GArray *points) {
    State state = model->start;
    double hours = 0;
    double step = exp2(floor(log2(shortest_mean_time(&model->disaster) / STEPS_PER_DOUBLING)));
    for (int i = 0; i < STEPS_PER_DOUBLING * MOST_DOUBLINGS; i++) {
        const Point point = {hours, service_in(&model->disaster, &state)};
        g_array_append_val(points, point);
        if (has_settled(model, &state)) {
            return true;
        }
        step *= hours >= 2 * STEPS_PER_DOUBLING * step ? 2 : 1;
        advance(model, &state, step);
        hours += step;
    }
    return false;
}

static double distance(Chance a, Chance b) {
    return fabs(chance_difference(a, b));
}

/* Walks on from a kept state, so that each look costs only a short advance. */
typedef struct {
    Survivability *model;
    double hours;
    State state;
} Bookmark;

static void bookmark_move(Bookmark *mark, double hours) {
    advance(mark->model, &mark->state, hours - mark->hours);
    mark->hours = hours;
}

static double distance_at(const Bookmark *mark, double hours, Chance from) {
    Bookmark probe = *mark;
    bookmark_move(&probe, hours);
    return distance(service_in(&mark->model->disaster, &probe.state), from);
}

static double largest_distance(Survivability *model, const Point *points, guint count) {
    const Chance first = points[0].service;
    guint peak = 0;
    for (guint i = 1; i < count; i++) {
        peak =
            distance(points[i].service, first) >= distance(points[peak].service, first) ? i : peak;
    }
    double largest = distance(points[peak].service, first);
    Bookmark low = {model, 0, model->start};
    bookmark_move(&low, points[MAX(peak, 1) - 1].hours);
    double high = points[MIN(peak + 1, count - 1)].hours;
    for (int i = 0; i < REFINEMENTS; i++) {
        const double third = (high - low.hours) / 3;
        const double early = distance_at(&low, low.hours + third, first);
        const double late = distance_at(&low, high - third, first);
        largest = fmax(largest, fmax(early, late));
        if (early < late) {
            bookmark_move(&low, low.hours + third);
        } else {
            high -= third;
        }
    }
    return largest;
}

static double last_time_outside(Survivability *model, const Point *points, guint count,
                                Chance steady, double band) {
    guint inside = count - 1;
    while (inside > 0 && distance(points[inside - 1].service, steady) <= band) {
        inside--;
    }
    Bookmark low = {model, 0, model->start};
    bookmark_move(&low, points[MAX(inside, 1) - 1].hours);
    double high = points[inside].hours;
    for (int i = 0; i < REFINEMENTS; i++) {
        const double middle = (low.hours + high) / 2;
        if (distance_at(&low, middle, steady) > band) {
            bookmark_move(&low, middle);
        } else {
            high = middle;
        }
    }
    return high;
}

bool survivability_recovery(Survivability *model, Recovery *recovery, GError **error) {
    g_autoptr(GArray) curve = g_array_new(FALSE, FALSE, sizeof(Point));
    if (!trace(model, curve)) {
        return error_set(error, ERROR_NUMERIC, "the curve does not reach its steady state");
    }
    const Point *points = &g_array_index(curve, Point, 0);
    const Chance steady = service_in(&model->disaster, &model->steady);
    const double mu =
        fmax(largest_distance(model, points, curve->len), distance(steady, points[0].service));
    const bool is_flat = mu <= 1e-6 * fmin(steady.up, steady.down) + 1e-270;
    *recovery = (Recovery){
        steady.down, points[0].service.down, mu,
        is_flat ? NAN : last_time_outside(model, points, curve->len, steady, RELAXED_SHARE * mu)};
    return true;
}
