#include "model/blocks/blocks.h"
#include "model/blocks/minimal_sets.h"
#include "tests/model/sampling.h"

enum { NAMES = 7, STATES = 1 << NAMES };

typedef struct {
    bool works[STATES]; /* bit i of a state is whether the component named 'a' + i is up */
} Truth;

/* Writes a random diagram with shared names, and works out its truth table on the way. */
static Truth write_random(GRand *random, int depth, GString *text) {
    Truth truth;
    if (depth == 0 || draw_below(random, 5) == 0) {
        const guint name = draw_below(random, NAMES);
        g_string_append_c(text, (char)('a' + name));
        for (guint state = 0; state < STATES; state++) {
            truth.works[state] = (state >> name & 1) != 0;
        }
        return truth;
    }
    const guint count = 2 + draw_below(random, 3);
    const guint need = 1 + draw_below(random, count);
    g_autofree char *kofn = g_strdup_printf("kofn(%u, ", need);
    g_string_append(text, need == 1 ? "parallel(" : need == count ? "series(" : kofn);
    guint working[STATES] = {0};
    for (guint i = 0; i < count; i++) {
        const Truth input = write_random(random, depth - 1, text);
        g_string_append_c(text, i + 1 < count ? ',' : ')');
        for (guint state = 0; state < STATES; state++) {
            working[state] += input.works[state];
            truth.works[state] = working[state] >= need;
        }
    }
    return truth;
}

static double chance_of_state(guint state, const Chance *named, guint left_out) {
    double chance = 1;
    for (guint i = 0; i < NAMES; i++) {
        chance *= i == left_out ? 1 : (state >> i & 1) != 0 ? named[i].up : named[i].down;
    }
    return chance;
}

static guint name_of(const Structure *structure, guint part) {
    return (guint)(structure_part(structure, part)->name[0] - 'a');
}

static void check_chances(const Structure *structure, const Diagram *diagram, const Truth *truth,
                          const Chance *named) {
    Chance parts[NAMES];
    for (guint part = 0; part < diagram->part_count; part++) {
        parts[part] = named[name_of(structure, part)];
    }
    Chance expected = {0, 0};
    for (guint state = 0; state < STATES; state++) {
        *(truth->works[state] ? &expected.up : &expected.down) +=
            chance_of_state(state, named, NAMES);
    }
    assert_close(blocks_chance(diagram, parts).up, expected.up, 1e-12);
    assert_close(blocks_chance(diagram, parts).down, expected.down, 1e-12);
    double importance[NAMES];
    blocks_importance(diagram, parts, importance);
    for (guint part = 0; part < diagram->part_count; part++) {
        const guint name = name_of(structure, part);
        double decisive = 0;
        for (guint state = 0; state < STATES; state++) {
            const bool decides = truth->works[state] && !truth->works[state & ~(1U << name)];
            decisive += decides ? chance_of_state(state, named, name) : 0;
        }
        assert_close(importance[part], decisive, 1e-9);
    }
}

static bool is_enough(const Truth *truth, SetKind kind, guint set) {
    return kind == SETS_OF_PATHS ? truth->works[set] : !truth->works[STATES - 1 - set];
}

static void check_sets(const Structure *structure, const Diagram *diagram, const Truth *truth,
                       SetKind kind) {
    bool is_minimal[STATES];
    guint expected = 0;
    for (guint set = 0; set < STATES; set++) {
        is_minimal[set] = is_enough(truth, kind, set);
        for (guint bit = 1; bit < STATES; bit *= 2) {
            is_minimal[set] &= (set & bit) == 0 || !is_enough(truth, kind, set & ~bit);
        }
        expected += is_minimal[set];
    }
    double total = 0;
    g_autoptr(GPtrArray) sets = minimal_sets(diagram, kind, STATES, &total);
    assert_int_equal(sets->len, expected);
    assert_close(total, expected, 0);
    for (guint i = 0, last_size = 0; i < sets->len; i++) {
        const GArray *members = g_ptr_array_index(sets, i);
        guint set = 0;
        for (guint k = 0; k < members->len; k++) {
            set |= 1U << name_of(structure, g_array_index(members, guint, k));
        }
        assert_true(is_minimal[set] && members->len >= last_size);
        is_minimal[set] = false;
        last_size = members->len;
    }
}

TEST(random_diagrams_agree_with_enumeration) {
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    for (int trial = 0; trial < 400; trial++) {
        g_autoptr(GString) text = g_string_new(NULL);
        const Truth truth = write_random(random, 3, text);
        g_autoptr(Structure) structure = structure_parse(text->str, NULL);
        assert_case(structure != NULL, text->str);
        g_autoptr(Diagram) diagram = diagram_new(structure, NULL);
        Chance named[NAMES];
        for (guint i = 0; i < NAMES; i++) {
            named[i] = chance_of_repairable(pow(10, g_rand_double_range(random, -2, 12)), 1);
        }
        check_chances(structure, diagram, &truth, named);
        check_sets(structure, diagram, &truth, SETS_OF_PATHS);
        check_sets(structure, diagram, &truth, SETS_OF_CUTS);
    }
}

static Chance with_like_parts(const char *expression, Chance each) {
    g_autoptr(Structure) structure = structure_parse(expression, NULL);
    g_autoptr(Diagram) diagram = diagram_new(structure, NULL);
    g_autofree Chance *parts = g_new(Chance, diagram->part_count);
    for (guint i = 0; i < diagram->part_count; i++) {
        parts[i] = each;
    }
    return blocks_chance(diagram, parts);
}

TEST(copies_are_independent_and_names_are_shared) {
    const Chance half = {0.5, 0.5};
    assert_close(with_like_parts("series(a, A)", half).up, 0.5, 1e-15);
    assert_close(with_like_parts("series(2*a, a)", half).up, 0.125, 1e-15);
    assert_close(with_like_parts("series(2*series(a, a))", half).up, 0.25, 1e-15);
    assert_close(with_like_parts("series(2*3*\"a,(\"\"\")", half).up, 1.0 / 64, 1e-15);
}

TEST(the_largest_diagrams_are_solved) {
    assert_close(with_like_parts("series(10000*a)", (Chance){0.9999, 0.0001}).up,
                 pow(0.9999, 10000), 1e-10);
    assert_close(with_like_parts("kofn(301, 601*a)", (Chance){0.5, 0.5}).up, 0.5, 1e-12);
}

TEST(a_diagram_past_the_limit_fails_and_the_next_works) {
    g_autoptr(Structure) structure = structure_parse("kofn(5000, 10000*a)", NULL);
    g_autoptr(GError) error = NULL;
    assert_null(diagram_new(structure, &error));
    assert_non_null(strstr(error->message, "limit"));
    assert_close(with_like_parts("parallel(3*a)", (Chance){0.5, 0.5}).down, 0.125, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_diagrams_agree_with_enumeration),
        cmocka_unit_test(copies_are_independent_and_names_are_shared),
        cmocka_unit_test(the_largest_diagrams_are_solved),
        cmocka_unit_test(a_diagram_past_the_limit_fails_and_the_next_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
