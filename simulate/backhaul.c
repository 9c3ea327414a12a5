#include "simulate/world.h"

#include <math.h>

/* Each district has a fibre ring with a gateway on either side, and trees of radio links. */
enum { DISTRICT_SITES = 40, RING_SITES = 6, MOST_HOPS = 3 };

static void add_link(const World *world, GRand *random, guint from, guint to, bool is_fibre) {
    const double mtbf = (is_fibre ? 9000 : 3000) * g_rand_double_range(random, 0.6, 1.4);
    const WorldLink link = {&world->sites[from], &world->sites[to], round(mtbf / 100) * 100,
                            is_fibre ? 10 : 4};
    g_array_append_val(world->links, link);
}

/* Any earlier site of the same region will do, if it is old enough and not too far out. */
static void add_trees(const World *world, GRand *random, guint first, guint count) {
    guint parents[DISTRICT_SITES] = {0};
    guint hops[DISTRICT_SITES] = {0};
    for (guint i = RING_SITES; i < count; i++) {
        const gint32 back = g_rand_int_range(random, 1, (gint32)(i / WORLD_REGIONS) + 1);
        guint parent = i - WORLD_REGIONS * (guint)back;
        while (hops[parent] == MOST_HOPS ||
               world->sites[first + parent].service.start != INSTANT_DAWN) {
            parent = parents[parent];
        }
        parents[i] = parent;
        hops[i] = hops[parent] + 1;
        add_link(world, random, first + parent, first + i, false);
    }
}

static void add_district(const World *world, GRand *random, guint first, guint count) {
    const guint ring = MIN(count, RING_SITES);
    world->sites[first].is_gateway = true;
    world->sites[first + (ring == RING_SITES ? ring / 2 : 0)].is_gateway = true;
    for (guint i = 0; i < (ring > 2 ? ring : ring - 1); i++) {
        add_link(world, random, first + i, first + (i + 1) % ring, true);
    }
    add_trees(world, random, first, count);
}

void world_connect(const World *world) {
    const guint count = world->settings->site_count;
    g_autoptr(GRand) random = g_rand_new_with_seed(world->settings->seed);
    for (guint first = 0; first < count; first += DISTRICT_SITES) {
        add_district(world, random, first, MIN(DISTRICT_SITES, count - first));
    }
}
