#include "model/blocks/diagram.h"

#include <bdd.h>

enum { FIRST_NODES = 20000, NODES_PER_CACHE_ENTRY = 4 };

/* BuDDy has one global state, and its error hook takes no context. */
static GMutex buddy_lock;
static int buddy_failure;

static void note_failure(int code) {
    buddy_failure = buddy_failure != 0 ? buddy_failure : code;
}

static void replace(BDD *held, BDD value) {
    bdd_addref(value);
    bdd_delref(*held);
    *held = value;
}

/* BuDDy allocates its stack of intermediate results uncleared, and its collector may read a slot
 * before it is written. One operation of full depth puts a valid node into each. */
static void fill_result_stack(int variables) {
    BDD all = bdd_ithvar(variables - 1);
    BDD all_but_last = bdd_nithvar(variables - 1);
    for (int i = variables - 2; i >= 0; i--) {
        replace(&all, bdd_and(bdd_ithvar(i), all));
        replace(&all_but_last, bdd_and(bdd_ithvar(i), all_but_last));
    }
    replace(&all, bdd_or(all, all_but_last));
    bdd_delref(all);
    bdd_delref(all_but_last);
}

static void configure(int variables) {
    bdd_error_hook(note_failure);
    bdd_gbc_hook(NULL);
    /* Each of these reports a failure through the hook. */
    bdd_setvarnum(variables);
    bdd_setmaxnodenum(DIAGRAM_MOST_NODES);
    bdd_setmaxincrease(DIAGRAM_MOST_NODES);
    bdd_setcacheratio(NODES_PER_CACHE_ENTRY);
    if (buddy_failure == 0) {
        fill_result_stack(variables);
    }
}

/* at_least[k] is "k of the inputs from here on work". Going from the last input to the first puts
 * each new one on top of the order, and only counts that can still matter are kept up. */
static BDD build_gate(const Gate *gate, BDD *built) {
    const guint count = gate->inputs->len;
    g_autofree BDD *at_least = g_new0(BDD, gate->need + 1);
    at_least[0] = bdd_true();
    for (guint i = count; i-- > 0 && buddy_failure == 0;) {
        BDD *input = &built[g_array_index(gate->inputs, guint, i)];
        const guint least = gate->need > i ? gate->need - i : 1;
        for (guint k = MIN(gate->need, count - i); k >= least && buddy_failure == 0; k--) {
            replace(&at_least[k], bdd_ite(*input, at_least[k - 1], at_least[k]));
        }
        replace(input, bdd_false());
    }
    for (guint k = 0; k < gate->need; k++) {
        bdd_delref(at_least[k]);
    }
    return at_least[gate->need];
}

static BDD build(const Structure *structure) {
    g_autofree BDD *built = g_new0(BDD, structure->gates->len);
    for (guint i = 0; i < structure->gates->len && buddy_failure == 0; i++) {
        const Gate *gate = &g_array_index(structure->gates, Gate, i);
        built[i] = gate->inputs != NULL ? build_gate(gate, built) : bdd_ithvar((int)gate->part);
    }
    return built[structure->gates->len - 1];
}

static guint copy_node(BDD node, guint *places, Diagram *diagram) {
    if (node == bdd_false() || node == bdd_true()) {
        return node == bdd_true() ? DIAGRAM_WORKS : DIAGRAM_FAILED;
    }
    if (places[node] == 0) {
        const guint if_down = copy_node(bdd_low(node), places, diagram);
        const guint if_up = copy_node(bdd_high(node), places, diagram);
        places[node] = diagram->count++;
        diagram->nodes[places[node]] = (Decision){(guint)bdd_var(node), if_down, if_up};
    }
    return places[node];
}

static Diagram *copy_out(BDD root, guint part_count) {
    Diagram *diagram = g_new(Diagram, 1);
    *diagram = (Diagram){part_count, DIAGRAM_FIRST_DECISION,
                         g_new(Decision, (gsize)bdd_nodecount(root) + DIAGRAM_FIRST_DECISION)};
    diagram->nodes[DIAGRAM_FAILED] = (Decision){G_MAXUINT, DIAGRAM_FAILED, DIAGRAM_FAILED};
    diagram->nodes[DIAGRAM_WORKS] = (Decision){G_MAXUINT, DIAGRAM_WORKS, DIAGRAM_WORKS};
    g_autofree guint *places = g_new0(guint, (gsize)bdd_getallocnum());
    copy_node(root, places, diagram);
    return diagram;
}

Diagram *diagram_new(const Structure *structure, GError **error) {
    const int variables = (int)structure->parts->len;
    Diagram *diagram = NULL;
    g_mutex_lock(&buddy_lock);
    bdd_error_hook(note_failure);
    buddy_failure = bdd_init(FIRST_NODES + 6 * variables, FIRST_NODES);
    if (buddy_failure == 0) {
        configure(variables);
        const BDD root = build(structure);
        diagram = buddy_failure == 0 ? copy_out(root, structure->parts->len) : NULL;
        bdd_done();
    }
    if (buddy_failure == BDD_NODENUM) {
        (void)error_set(error, ERROR_USAGE,
                        "the decision diagram is past the limit of %d nodes; it is smallest when "
                        "components that work together are first named together",
                        DIAGRAM_MOST_NODES);
    } else if (diagram == NULL) {
        (void)error_set(error, ERROR_NUMERIC, "the decision diagram can't be built: %s",
                        bdd_errstring(buddy_failure));
    }
    g_mutex_unlock(&buddy_lock);
    return diagram;
}

void diagram_free(Diagram *diagram) {
    if (diagram != NULL) {
        g_free(diagram->nodes);
        g_free(diagram);
    }
}
