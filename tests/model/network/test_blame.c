/* Blame, stakes and cut-offs on random networks, against every state one by one. */
#include "model/network/blame.h"
#include "model/network/cutoff.h"
#include "tests/check.h"

enum { SITES = 6, MOST_LINKS = 7, KINDS = 2, ROUNDS = 60, LAST_SECOND = 400 };

typedef struct {
    Graph *graph;
    bool is_gateway[SITES];
    Chance parts[SITES + MOST_LINKS];
    double weights[SITES * KINDS];
} Net;

/* A tree, with up to two more links. */
static Net random_net(GRand *random) {
    Net net = {.is_gateway = {true}};
    Edge edges[MOST_LINKS];
    const guint count = (guint)g_rand_int_range(random, SITES - 1, MOST_LINKS + 1);
    for (guint i = 0; i < count; i++) {
        const gint32 to = i + 1 < SITES ? (gint32)i + 1 : g_rand_int_range(random, 1, SITES);
        edges[i] = (Edge){(guint)g_rand_int_range(random, 0, to), (guint)to};
    }
    net.graph = graph_new(SITES, edges, count);
    net.is_gateway[SITES - 1] = g_rand_boolean(random);
    for (guint i = 0; i < SITES + MOST_LINKS; i++) {
        net.parts[i] = chance_of_repairable(1, g_rand_double_range(random, 0, 1.3));
    }
    for (guint i = 0; i < SITES * KINDS; i++) {
        net.weights[i] = g_rand_double_range(random, 0, 10);
    }
    return net;
}

static bool has(guint set, guint member) {
    return (set >> member & 1U) != 0;
}

/* `up` has a bit for each site and then each link. Returns the sites that a path leads to. */
static guint reached(const Net *net, guint up) {
    guint found = 0;
    for (guint site = 0; site < SITES; site++) {
        found |= net->is_gateway[site] ? 1U << site : 0;
    }
    for (guint pass = 0; pass < SITES; pass++) {
        for (guint i = 0; i < net->graph->edge_count; i++) {
            const Edge edge = net->graph->edges[i];
            found |= has(up, SITES + i) && has(found & up, edge.from) ? 1U << edge.to : 0;
            found |= has(up, SITES + i) && has(found & up, edge.to) ? 1U << edge.from : 0;
        }
    }
    return found;
}

static double loss_in(const Net *net, guint up, guint kind) {
    const guint served = reached(net, up) & up;
    double loss = 0;
    for (guint site = 0; site < SITES; site++) {
        loss += has(served, site) ? 0 : net->weights[site * KINDS + kind];
    }
    return loss;
}

static double enumerate(const Net *net, guint kind, double *stakes) {
    const guint parts = SITES + net->graph->edge_count;
    double total = 0;
    for (guint up = 0; up < 1U << parts; up++) {
        double chance = 1;
        for (guint i = 0; i < parts; i++) {
            chance *= has(up, i) ? net->parts[i].up : net->parts[i].down;
        }
        const double loss = chance * loss_in(net, up, kind);
        total += loss;
        for (guint i = 0; i < SITES; i++) {
            stakes[i] += has(up, i) ? -loss / net->parts[i].up : loss / net->parts[i].down;
        }
    }
    return total;
}

static Blame blame_of(const Net *net, int64_t budget) {
    g_autoptr(MeshTree) tree = mesh_tree_new(net->graph, net->is_gateway);
    Service service[SITES];
    Service within[SITES];
    const Chance *links = &net->parts[SITES];
    network_service(tree, net->parts, links, NETWORK_DEFAULT_EFFORT, service, within);
    return blame_find(
        (SolvedNetwork){tree, net->parts, links, net->graph->edge_count, service, within},
        (Demand){net->weights, KINDS, 1}, budget);
}

static double assigned(const Net *net, const Blame *blame) {
    double sum = 0;
    for (guint i = 0; i < SITES + net->graph->edge_count; i++) {
        const double part = i < SITES ? blame->of_sites[i] : blame->of_links[i - SITES];
        assert_true(part >= 0);
        sum += part;
    }
    return sum;
}

TEST(stakes_and_the_total_agree_with_enumeration) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint past_budget = 0;
    for (int round = 0; round < ROUNDS; round++) {
        const Net net = random_net(random);
        g_auto(Blame) blame = blame_of(&net, 10000000);
        g_auto(Blame) hasty = blame_of(&net, 0);
        double total = 0;
        for (guint kind = 0; kind < KINDS; kind++) {
            double stakes[SITES] = {0};
            total = enumerate(&net, kind, stakes);
            for (guint i = 0; i < SITES; i++) {
                assert_close(blame.stakes[i * KINDS + kind], stakes[i], 1e-8);
                assert_within(hasty.stakes[i * KINDS + kind], 0, stakes[i] * (1 + 1e-8));
            }
        }
        assert_close(blame.total, total, 1e-10);
        assert_close(assigned(&net, &blame), total, 1e-10);
        assert_close(assigned(&net, &hasty) + hasty.unassigned, total, 1e-10);
        past_budget += hasty.unassigned > 1e-6 ? 1 : 0;
        graph_free(net.graph);
    }
    assert_true(past_budget > 0);
}

static guint sites_at(const GArray *spans, Instant time) {
    guint sites = 0;
    for (guint i = 0; i < spans->len; i++) {
        const SiteSpan *entry = &g_array_index(spans, SiteSpan, i);
        sites |= span_holds(entry->span, time) ? 1U << entry->site : 0;
    }
    return sites;
}

TEST(cutoffs_agree_with_a_search_at_every_second) {
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int round = 0; round < ROUNDS; round++) {
        const Net net = random_net(random);
        g_autoptr(GArray) outages = g_array_new(FALSE, FALSE, sizeof(SiteSpan));
        for (int i = 0; i < 150; i++) {
            SiteSpan outage = {.site = (guint)g_rand_int_range(random, 0, SITES)};
            outage.span.start = g_rand_int_range(random, 0, LAST_SECOND - 12);
            outage.span.end = outage.span.start + g_rand_int_range(random, 0, 12);
            g_array_append_val(outages, outage);
        }
        g_autoptr(GArray) cutoffs = cutoff_find(net.graph, net.is_gateway, outages);
        for (Instant time = 0; time <= LAST_SECOND; time++) {
            const guint down = sites_at(outages, time);
            assert_int_equal(sites_at(cutoffs, time), ((1U << SITES) - 1) & ~reached(&net, ~down));
        }
        graph_free(net.graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stakes_and_the_total_agree_with_enumeration),
        cmocka_unit_test(cutoffs_agree_with_a_search_at_every_second),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
