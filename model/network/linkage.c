#include "model/network/linkage.h"

#include "model/memo.h"

/* A state has four bits for each vertex of the boundary. Groups of joined vertices are numbered in
 * the order in which they appear, so that equal states have equal bits. */
enum { DOWN, WITH_HEAD, FIRST_GROUP, LABELS = 16, LABEL_BITS = 4 };
/* A new state takes memory as well as time. */
enum { STEPS_PER_NEW_STATE = 8 };

G_STATIC_ASSERT(FIRST_GROUP + ELIMINATION_WIDEST + 1 <= LABELS);

struct Linkage {
    Boundary boundary;
    guint count;
    MemoEntry states[];
};

static Linkage *linkage_new(Boundary boundary, guint room) {
    Linkage *linkage = g_malloc(sizeof(Linkage) + room * sizeof(MemoEntry));
    linkage->boundary = boundary;
    linkage->count = 0;
    return linkage;
}

void linkage_free(Linkage *linkage) {
    g_free(linkage);
}

static void add_state(Linkage *linkage, guint first, guint second, double weight) {
    if (weight > 0) {
        linkage->states[linkage->count++] = (MemoEntry){first | second << LABEL_BITS, weight};
    }
}

Linkage *linkage_of_nothing(void) {
    Linkage *linkage = linkage_new((Boundary){0}, 1);
    add_state(linkage, 0, 0, 1);
    return linkage;
}

Linkage *linkage_of_vertex(guint vertex, Chance chance) {
    Linkage *linkage = linkage_new((Boundary){1, {vertex}}, 2);
    add_state(linkage, DOWN, 0, chance.down);
    add_state(linkage, FIRST_GROUP, 0, chance.up);
    return linkage;
}

Linkage *linkage_of_edge(guint vertex, guint other, Chance chance) {
    Linkage *linkage = linkage_new((Boundary){other == 0 ? 1 : 2, {vertex, other}}, 5);
    add_state(linkage, DOWN, DOWN, 1);
    if (other == 0) {
        add_state(linkage, WITH_HEAD, 0, chance.up);
        add_state(linkage, FIRST_GROUP, 0, chance.down);
        return linkage;
    }
    add_state(linkage, FIRST_GROUP, DOWN, 1);
    add_state(linkage, DOWN, FIRST_GROUP, 1);
    add_state(linkage, FIRST_GROUP, FIRST_GROUP, chance.up);
    add_state(linkage, FIRST_GROUP, FIRST_GROUP + 1, chance.down);
    return linkage;
}

static guint label_at(uint64_t state, guint index) {
    return (guint)(state >> (LABEL_BITS * index)) % LABELS;
}

enum { LEFT, RIGHT, SIDES };

/* Where the vertices of a join stand in its two sides. */
typedef struct {
    guint shared_count;
    guint shared[SIDES][ELIMINATION_WIDEST + 1];
    Boundary kept;
    guint kept_side[ELIMINATION_WIDEST + 1];
    guint kept_index[ELIMINATION_WIDEST + 1];
} Plan;

static Plan plan_join(const Boundary *left, const Boundary *right, const Boundary *keep) {
    Plan plan = {0};
    for (guint side = LEFT; side < SIDES; side++) {
        const Boundary *boundary = side == LEFT ? left : right;
        for (guint i = 0; i < boundary->count; i++) {
            const guint vertex = boundary->vertices[i];
            if (side == RIGHT && boundary_find(left, vertex) < left->count) {
                plan.shared[LEFT][plan.shared_count] = boundary_find(left, vertex);
                plan.shared[RIGHT][plan.shared_count++] = i;
            } else if (keep == NULL || boundary_find(keep, vertex) < keep->count) {
                plan.kept_side[plan.kept.count] = side;
                plan.kept_index[plan.kept.count] = i;
                plan.kept.vertices[plan.kept.count++] = vertex;
            }
        }
    }
    return plan;
}

/* Which of the shared vertices are up. Two states go together only if they agree on that. */
static guint pattern_of(const Plan *plan, guint side, uint64_t state) {
    guint pattern = 0;
    for (guint i = 0; i < plan->shared_count; i++) {
        pattern = 2 * pattern + (label_at(state, plan->shared[side][i]) != DOWN ? 1 : 0);
    }
    return pattern;
}

static guint leader_of(const guint8 *leaders, guint label) {
    while (leaders[label] != 0) {
        label = leaders[label];
    }
    return label;
}

/* Union-find over the labels of both sides. The lesser label leads, so the head's always does. */
static uint64_t merge_states(const Plan *plan, const uint64_t states[SIDES]) {
    guint8 leaders[SIDES * LABELS] = {[LABELS + WITH_HEAD] = WITH_HEAD};
    for (guint i = 0; i < plan->shared_count; i++) {
        const guint left = leader_of(leaders, label_at(states[LEFT], plan->shared[LEFT][i]));
        const guint right =
            leader_of(leaders, LABELS + label_at(states[RIGHT], plan->shared[RIGHT][i]));
        if (left != DOWN && left != right) {
            leaders[MAX(left, right)] = (guint8)MIN(left, right);
        }
    }
    guint8 numbers[SIDES * LABELS] = {[WITH_HEAD] = WITH_HEAD};
    guint8 next_number = FIRST_GROUP;
    uint64_t merged = 0;
    for (guint i = 0; i < plan->kept.count; i++) {
        const guint label = label_at(states[plan->kept_side[i]], plan->kept_index[i]);
        if (label != DOWN) {
            const guint leader = leader_of(leaders, plan->kept_side[i] * LABELS + label);
            numbers[leader] = numbers[leader] != 0 ? numbers[leader] : next_number++;
            merged |= (uint64_t)numbers[leader] << (LABEL_BITS * i);
        }
    }
    return merged;
}

static void add_pair(const Plan *plan, MemoEntry left, MemoEntry right, Memo *sums,
                     int64_t *budget) {
    const uint64_t state = merge_states(plan, (const uint64_t[]){left.key, right.key});
    MemoEntry *sum = memo_find(sums, state);
    if (sum != NULL) {
        sum->value += left.value * right.value;
    } else {
        memo_keep(sums, state, left.value * right.value);
        *budget -= STEPS_PER_NEW_STATE;
    }
}

static Linkage *collect(Boundary boundary, Memo *sums) {
    Linkage *linkage = linkage_new(boundary, g_hash_table_size(sums));
    GHashTableIter entries;
    g_hash_table_iter_init(&entries, sums);
    for (gpointer entry = NULL; g_hash_table_iter_next(&entries, &entry, NULL);) {
        linkage->states[linkage->count++] = *(const MemoEntry *)entry;
    }
    return linkage;
}

static int64_t count_pairs(const Plan *plan, const Linkage *a, const Linkage *b) {
    g_autofree guint *counts = g_new0(guint, (gsize)1 << plan->shared_count);
    for (guint i = 0; i < b->count; i++) {
        counts[pattern_of(plan, RIGHT, b->states[i].key)]++;
    }
    int64_t pairs = 0;
    for (guint i = 0; i < a->count; i++) {
        pairs += counts[pattern_of(plan, LEFT, a->states[i].key)];
    }
    return pairs;
}

Linkage *linkage_join(const Linkage *a, const Linkage *b, const Boundary *keep, int64_t *budget) {
    if (a == NULL || b == NULL) {
        return NULL;
    }
    const Plan plan = plan_join(&a->boundary, &b->boundary, keep);
    if (count_pairs(&plan, a, b) > *budget) {
        return NULL;
    }
    /* For each pattern, a list of b's states, counted from 1. */
    g_autofree guint *first = g_new0(guint, (gsize)1 << plan.shared_count);
    g_autofree guint *next = g_new(guint, b->count + 1);
    for (guint k = 1; k <= b->count; k++) {
        const guint pattern = pattern_of(&plan, RIGHT, b->states[k - 1].key);
        next[k] = first[pattern];
        first[pattern] = k;
    }
    g_autoptr(Memo) sums = memo_new();
    for (guint i = 0; i < a->count && *budget >= 0; i++) {
        for (guint k = first[pattern_of(&plan, LEFT, a->states[i].key)]; k > 0; k = next[k]) {
            add_pair(&plan, a->states[i], b->states[k - 1], sums, budget);
            --*budget;
        }
    }
    return *budget >= 0 ? collect(plan.kept, sums) : NULL;
}

Chance linkage_service(const Linkage *linkage) {
    Chance service = {0, 0};
    for (guint i = 0; i < linkage->count; i++) {
        *(linkage->states[i].key == WITH_HEAD ? &service.up : &service.down) +=
            linkage->states[i].value;
    }
    return chance_normalised(service);
}
