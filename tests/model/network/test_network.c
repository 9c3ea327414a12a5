#include "model/network/connectivity.h"
#include "model/network/network.h"
#include "tests/model/sampling.h"

enum { MOST_SITES = 12, MOST_LINKS = 40, MOST_FALLIBLE = 11 };

/* Parts are the sites, and then the links. */
typedef struct {
    guint sites;
    guint links;
    Edge edges[MOST_LINKS];
    bool is_gateway[MOST_SITES];
    Chance parts[MOST_SITES + MOST_LINKS];
} Net;

/* With parallel links, loops, several gateways and islands. Few parts can fail, however dense. */
static Net random_net(GRand *random, double most_digits) {
    Net net = {.sites = 2 + draw_below(random, MOST_SITES - 1)};
    net.links = 1 + draw_below(random, 5 * net.sites / 2);
    for (guint i = 0; i < net.links; i++) {
        net.edges[i] = (Edge){draw_below(random, net.sites), draw_below(random, net.sites)};
    }
    for (guint i = draw_below(random, 3); i < 3; i++) {
        net.is_gateway[draw_below(random, net.sites)] = true;
    }
    for (guint i = 0; i < net.sites + net.links; i++) {
        net.parts[i] = CHANCE_CERTAIN;
    }
    for (guint i = 0; i < MOST_FALLIBLE; i++) {
        net.parts[draw_below(random, i % 2 == 0 ? net.sites : net.sites + net.links)] =
            chance_of_repairable(pow(10, g_rand_double_range(random, 0, most_digits)), 1);
    }
    return net;
}

/* The sites with service, as bits, when the parts in `down` are. */
static guint served_sites(const Net *net, uint64_t down) {
    guint served = 0;
    for (guint site = 0; site < net->sites; site++) {
        served |= net->is_gateway[site] ? 1U << site & ~(guint)down : 0;
    }
    for (guint before = 0; before != served;) {
        before = served;
        for (guint i = 0; i < net->links; i++) {
            const guint ends = 1U << net->edges[i].from | 1U << net->edges[i].to;
            const bool works = (down >> (net->sites + i) & 1) == 0 && (down & ends) == 0;
            served |= works && (served & ends) != 0 ? ends : 0;
        }
    }
    return served;
}

static void enumerate(const Net *net, guint part, uint64_t down, double chance, Chance *service) {
    if (chance == 0) {
        return;
    }
    if (part < net->sites + net->links) {
        enumerate(net, part + 1, down, chance * net->parts[part].up, service);
        enumerate(net, part + 1, down | UINT64_C(1) << part, chance * net->parts[part].down,
                  service);
        return;
    }
    const guint served = served_sites(net, down);
    for (guint site = 0; site < net->sites; site++) {
        *((served >> site & 1) != 0 ? &service[site].up : &service[site].down) += chance;
    }
}

static MeshTree *tree_of(const Net *net) {
    g_autoptr(Graph) graph = graph_new(net->sites, net->edges, net->links);
    return mesh_tree_new(graph, net->is_gateway);
}

TEST(random_meshes_agree_with_enumeration) {
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int trial = 0; trial < 600; trial++) {
        const Net net = random_net(random, trial % 2 == 0 ? 1 : 14);
        g_autoptr(MeshTree) tree = tree_of(&net);
        Service service[MOST_SITES];
        Service within[MOST_SITES];
        Chance expected[MOST_SITES] = {0};
        network_service(tree, net.parts, &net.parts[net.sites], NETWORK_DEFAULT_EFFORT, service,
                        within);
        enumerate(&net, 0, 0, 1, expected);
        for (guint site = 0; site < net.sites; site++) {
            const guint head = mesh_tree_upstream(tree, site);
            assert_true(service[site].is_exact);
            assert_close(service[site].chance.estimate.up, expected[site].up, 1e-11);
            assert_close(service[site].chance.estimate.down, expected[site].down, 1e-11);
            assert_close(within[site].chance.estimate.up *
                             (head != MESH_NONE ? expected[head].up : 1),
                         expected[site].up, 1e-11);
        }
    }
}

TEST(estimates_are_marked_and_their_intervals_cover) {
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    guint estimates = 0;
    guint covered = 0;
    Average widths = {0};
    for (guint trial = 0; trial < 400; trial++) {
        const Net net = random_net(random, 1);
        g_autoptr(MeshTree) tree = tree_of(&net);
        Service service[MOST_SITES];
        Chance expected[MOST_SITES] = {0};
        network_service(tree, net.parts, &net.parts[net.sites], (NetworkEffort){0, 2000, trial},
                        service, NULL);
        enumerate(&net, 0, 0, 1, expected);
        for (guint site = 0; site < net.sites; site++) {
            const Estimate chance = service[site].chance;
            if (service[site].is_exact) {
                assert_close(chance.estimate.down, expected[site].down, 1e-11);
                continue;
            }
            estimates++;
            covered += chance.best.down <= expected[site].down + 1e-12 &&
                       expected[site].down <= chance.worst.down;
            average_add(&widths, chance.worst.down - chance.best.down);
            assert_within(chance.estimate.down, expected[site].down - 0.05,
                          expected[site].down + 0.05);
        }
    }
    assert_within(estimates, 1000, 5000);
    assert_within((double)covered / estimates, 0.95, 1);
    assert_within(widths.sum / widths.count, 0.001, 0.03);
}

TEST(the_chain_of_heads_is_the_single_points_of_failure) {
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (int trial = 0; trial < 1000; trial++) {
        const Net net = random_net(random, 1);
        g_autoptr(MeshTree) tree = tree_of(&net);
        for (guint site = 0; site < net.sites; site++) {
            const bool is_reachable = (served_sites(&net, 0) >> site & 1) != 0;
            guint expected = 0;
            for (guint lost = 0; is_reachable && lost < net.sites; lost++) {
                expected |= (served_sites(&net, 1U << lost) >> site & 1) == 0 ? 1U << lost : 0;
            }
            guint found = 0;
            for (guint at = site; is_reachable && at != MESH_NONE;
                 at = mesh_tree_upstream(tree, at)) {
                found |= 1U << at;
            }
            assert_int_equal(tree->mesh_of[site] != MESH_NONE, is_reachable);
            assert_int_equal(found, expected);
        }
    }
}

TEST(edge_connectivity_agrees_with_every_cut) {
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    for (int trial = 0; trial < 500; trial++) {
        const Net net = random_net(random, 1);
        guint smallest = net.links;
        for (guint side = 1; side < 1U << (net.sites - 1); side++) {
            guint crossing = 0;
            for (guint i = 0; i < net.links; i++) {
                crossing += (side >> net.edges[i].from ^ side >> net.edges[i].to) & 1;
            }
            smallest = MIN(smallest, crossing);
        }
        g_autoptr(Graph) graph = graph_new(net.sites, net.edges, net.links);
        assert_int_equal(connectivity_of_edges(graph), smallest);
    }
}

/* Site 0 is the gateway, and the links never fail. */
static Chance middle_of_long_line(guint count, bool is_ring, Chance each) {
    g_autofree Edge *edges = g_new(Edge, count);
    g_autofree Chance *sites = g_new(Chance, count);
    g_autofree Chance *links = g_new(Chance, count);
    g_autofree bool *is_gateway = g_new0(bool, count);
    for (guint i = 0; i < count; i++) {
        edges[i] = (Edge){i, i + 1 < count ? i + 1 : 0};
        sites[i] = each;
        links[i] = CHANCE_CERTAIN;
        is_gateway[i] = i == 0;
    }
    g_autoptr(Graph) graph = graph_new(count, edges, is_ring ? count : count - 1);
    assert_int_equal(connectivity_of_edges(graph), is_ring ? 2 : 1);
    g_autoptr(MeshTree) tree = mesh_tree_new(graph, is_gateway);
    g_autofree Service *service = g_new0(Service, count);
    network_service(tree, sites, links, NETWORK_DEFAULT_EFFORT, service, NULL);
    assert_true(service[count / 2].is_exact);
    return service[count / 2].chance.estimate;
}

TEST(a_chain_and_a_ring_of_fifty_thousand_are_exact) {
    const Chance each = {0.99999, 0.00001};
    const double one_way = pow(each.up, 24999);
    assert_close(middle_of_long_line(50000, false, each).up, pow(each.up, 25001), 1e-9);
    assert_close(middle_of_long_line(50000, true, each).up,
                 each.up * each.up * (2 - one_way) * one_way, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_meshes_agree_with_enumeration),
        cmocka_unit_test(estimates_are_marked_and_their_intervals_cover),
        cmocka_unit_test(the_chain_of_heads_is_the_single_points_of_failure),
        cmocka_unit_test(edge_connectivity_agrees_with_every_cut),
        cmocka_unit_test(a_chain_and_a_ring_of_fifty_thousand_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
