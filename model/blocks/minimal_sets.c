#include "model/blocks/minimal_sets.h"

#include "model/memo.h"

#include <math.h>

enum { NO_SETS, EMPTY_SET };
enum { MOST_STEPS = 2000000, NO_SIZE = G_MAXINT };

/* The sets without the part, and those with it. */
typedef struct {
    guint part;
    guint without;
    guint with;
    guint smallest;
    double count;
} Family;

typedef struct {
    const Diagram *diagram;
    SetKind kind;
    GArray *families;
    Memo *unique;
    Memo *filtered;
} Builder;

static Family family_at(const GArray *families, guint index) {
    return g_array_index(families, Family, index);
}

static bool is_exhausted(const Builder *builder) {
    return g_hash_table_size(builder->filtered) >= MOST_STEPS;
}

static guint make_family(Builder *builder, guint part, guint without, guint with) {
    G_STATIC_ASSERT(STRUCTURE_MOST_COMPONENTS < 1 << 16);
    G_STATIC_ASSERT(MOST_STEPS + 2 * DIAGRAM_MOST_NODES < 1 << 24);
    if (with == NO_SETS) {
        return without;
    }
    const uint64_t key = (uint64_t)part << 48 | (uint64_t)without << 24 | with;
    const MemoEntry *known = memo_find(builder->unique, key);
    if (known != NULL) {
        return (guint)known->value;
    }
    const Family a = family_at(builder->families, without);
    const Family b = family_at(builder->families, with);
    const Family family = {part, without, with, MIN(a.smallest, b.smallest + 1), a.count + b.count};
    g_array_append_val(builder->families, family);
    return (guint)memo_keep(builder->unique, key, builder->families->len - 1);
}

static guint follow(const Builder *builder, guint node, bool is_member) {
    const Decision *decision = &builder->diagram->nodes[node];
    return is_member == (builder->kind == SETS_OF_PATHS) ? decision->if_up : decision->if_down;
}

static guint goal(const Builder *builder) {
    return builder->kind == SETS_OF_PATHS ? DIAGRAM_WORKS : DIAGRAM_FAILED;
}

/* The sets of a family that don't lead from the node to the goal. */
static guint insufficient(Builder *builder, guint sets, guint node) {
    if (sets == NO_SETS || node == goal(builder) || is_exhausted(builder)) {
        return NO_SETS;
    }
    if (sets == EMPTY_SET || node < DIAGRAM_FIRST_DECISION) {
        return sets;
    }
    const MemoEntry *known = memo_find(builder->filtered, memo_pair(sets, node));
    if (known != NULL) {
        return (guint)known->value;
    }
    const Family family = family_at(builder->families, sets);
    const guint part = builder->diagram->nodes[node].part;
    guint result = NO_SETS;
    if (part < family.part) {
        result = insufficient(builder, sets, follow(builder, node, false));
    } else {
        const bool is_same = part == family.part;
        const guint without =
            insufficient(builder, family.without, is_same ? follow(builder, node, false) : node);
        const guint with =
            insufficient(builder, family.with, is_same ? follow(builder, node, true) : node);
        result = make_family(builder, family.part, without, with);
    }
    return (guint)memo_keep(builder->filtered, memo_pair(sets, node), result);
}

static guint build(Builder *builder) {
    const Diagram *diagram = builder->diagram;
    const Family ends[] = {{G_MAXUINT, 0, 0, NO_SIZE, 0}, {G_MAXUINT, 0, 0, 0, 1}};
    g_array_append_vals(builder->families, ends, G_N_ELEMENTS(ends));
    g_autofree guint *minimal = g_new0(guint, diagram->count);
    minimal[goal(builder)] = EMPTY_SET;
    for (guint i = DIAGRAM_FIRST_DECISION; i < diagram->count; i++) {
        const guint out = follow(builder, i, false);
        const guint with = insufficient(builder, minimal[follow(builder, i, true)], out);
        minimal[i] = make_family(builder, diagram->nodes[i].part, minimal[out], with);
    }
    return minimal[diagram->count - 1];
}

typedef struct {
    const GArray *families;
    GPtrArray *sets;
    GArray *chosen;
    guint most;
    guint members;
    guint size;      /* of the sets wanted in this pass */
    guint next_size; /* the least that was passed over */
} Listing;

static bool is_full(const Listing *listing) {
    return listing->sets->len >= listing->most || listing->members >= MINIMAL_SETS_MOST_MEMBERS;
}

static void list_sets(Listing *listing, guint sets) {
    while (sets != NO_SETS && !is_full(listing)) {
        const Family family = family_at(listing->families, sets);
        const guint least = listing->chosen->len + family.smallest;
        if (least > listing->size) {
            listing->next_size = MIN(listing->next_size, least);
            return;
        }
        if (sets != EMPTY_SET) {
            g_array_append_val(listing->chosen, family.part);
            list_sets(listing, family.with);
            g_array_set_size(listing->chosen, listing->chosen->len - 1);
        } else if (least == listing->size) {
            g_ptr_array_add(listing->sets, g_array_copy(listing->chosen));
            listing->members += least;
        }
        sets = family.without;
    }
}

static void free_set(gpointer set) {
    g_array_unref(set);
}

GPtrArray *minimal_sets(const Diagram *diagram, SetKind kind, guint most, double *total) {
    g_autoptr(GArray) families = g_array_new(FALSE, FALSE, sizeof(Family));
    g_autoptr(Memo) unique = memo_new();
    g_autoptr(Memo) filtered = memo_new();
    Builder builder = {diagram, kind, families, unique, filtered};
    const guint all = build(&builder);
    *total = is_exhausted(&builder) ? NAN : family_at(families, all).count;
    g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(guint));
    Listing listing = {families, g_ptr_array_new_with_free_func(free_set), chosen, most, 0, 0, 0};
    while (!is_exhausted(&builder) && listing.next_size != NO_SIZE) {
        listing.size = listing.next_size;
        listing.next_size = NO_SIZE;
        list_sets(&listing, all);
    }
    return listing.sets;
}
