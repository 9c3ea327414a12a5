#include "simulate/backhaul.h"

#include "simulate/events.h"

#include <gsl/gsl_randist.h>
#include <math.h>

/* Each district has a fibre ring with a gateway on either side, and trees of radio links. */
enum { DISTRICT_SITES = 40, RING_SITES = 6, MOST_HOPS = 3 };

/* A cut-off that lasts this long may get a ticket of its own. */
#define SHORTEST_NOTICED (15 * MINUTE)
#define NOTICED_SHARE 0.5

typedef struct {
    WorldSite *sites;
    guint count;
    guint ring_sites; /* which come first, as their links do */
    guint ring_links;
} District;

static District district_at(const World *world, guint first) {
    const guint count = MIN(DISTRICT_SITES, world->settings->site_count - first);
    const guint ring = MIN(count, RING_SITES);
    return (District){&world->sites[first], count, ring, ring > 2 ? ring : ring - 1};
}

static void add_link(const World *world, WorldSite *from, WorldSite *to, bool is_fibre) {
    const double mtbf = (is_fibre ? 9000 : 3000) * gsl_ran_flat(world->random, 0.6, 1.4);
    WorldLink *link = g_new(WorldLink, 1);
    *link = (WorldLink){"", from, to, round(mtbf / 100) * 100, is_fibre ? 10 : 4};
    g_snprintf(link->name, sizeof link->name, "%s to %s", from->name, to->name);
    g_ptr_array_add(world->links, link);
    from->failure_rate *= from->is_hub ? 1 : (is_fibre ? 0.25 : 0.6);
    from->is_hub = true;
}

/* Any earlier site of the same region will do, if it is old enough and not too far out. */
static void add_trees(const World *world, District district) {
    guint parents[DISTRICT_SITES] = {0};
    guint hops[DISTRICT_SITES] = {0};
    for (guint i = RING_SITES; i < district.count; i++) {
        const guint back = 1 + (guint)gsl_rng_uniform_int(world->random, i / WORLD_REGIONS);
        guint parent = i - WORLD_REGIONS * back;
        while (hops[parent] == MOST_HOPS || district.sites[parent].service.start != INSTANT_DAWN) {
            parent = parents[parent];
        }
        parents[i] = parent;
        hops[i] = hops[parent] + 1;
        add_link(world, &district.sites[parent], &district.sites[i], false);
    }
}

void backhaul_connect(const World *world) {
    for (guint first = 0; first < world->settings->site_count; first += DISTRICT_SITES) {
        const District district = district_at(world, first);
        const guint ring = district.ring_sites;
        district.sites[0].is_gateway = true;
        district.sites[ring == RING_SITES ? ring / 2 : 0].is_gateway = true;
        for (guint i = 0; i < district.ring_links; i++) {
            add_link(world, &district.sites[i], &district.sites[(i + 1) % ring], true);
        }
        add_trees(world, district);
    }
}

static SpanSet *draw_link_failures(const World *world, const WorldLink *link) {
    SpanSet *down = span_set_new();
    const Span period = world_period(world, link->to);
    for (Instant time = period.start; (time += world_wait(world, link->mtbf_hours)) < period.end;) {
        const Span span = {time,
                           time + events_draw_length(world, CAUSE_TRANSMISSION, link->mttr_hours)};
        span_set_add(down, span);
        time = span.end;
    }
    return down;
}

/* A link's failure has its ticket at the far end. A site further out may get one some minutes
 * later, which closes with the first. Planned work upstream is in the site's calendar. */
static void cut_off(const World *world, WorldSite *site, Span span, Cause cause, const char *root) {
    WorldEvent event = {site, span_clip(span, site->service), cause, .root = root,
                        .ticket_time = INSTANT_FOREVER};
    if (cause == CAUSE_TRANSMISSION) {
        event.ticket_time = event.span.start;
    } else if (cause == CAUSE_UNREACHABLE && span_length(event.span) >= SHORTEST_NOTICED &&
               world_chance(world, NOTICED_SHARE)) {
        event.ticket_time = event.span.start + llround(gsl_ran_flat(world->random, 1, 5) * MINUTE);
    }
    if (span_length(event.span) > 0) {
        g_array_append_val(site->events, event);
    }
}

static void spread_down_a_tree(const World *world, const WorldLink *link) {
    for (guint i = 0; i < link->from->events->len; i++) {
        const WorldEvent *event = world_event_at(link->from, i);
        if (world_event_depth(event) >= 1) {
            cut_off(world, link->to, event->span,
                    event->cause == CAUSE_UPGRADE ? CAUSE_UPGRADE : CAUSE_UNREACHABLE,
                    event->root != NULL ? event->root : link->from->name);
        }
    }
    g_autoptr(SpanSet) down = draw_link_failures(world, link);
    for (guint i = 0; i < down->len; i++) {
        cut_off(world, link->to, span_set_at(down, i), CAUSE_TRANSMISSION, link->name);
    }
}

/* When the way round the ring from that site to a gateway, in one direction, is broken. */
static SpanSet *ring_breaks(District district, const GPtrArray *links_down, guint at,
                            bool is_forward) {
    SpanSet *broken = span_set_new();
    while (!district.sites[at].is_gateway) {
        const guint next = (at + (is_forward ? 1 : district.ring_sites - 1)) % district.ring_sites;
        /* Two sites have one link, which serves both directions. */
        const guint link = district.ring_links == 1 ? 0 : (is_forward ? at : next);
        span_set_add_all(broken, links_down->pdata[link]);
        for (guint i = 0; i < district.sites[next].events->len; i++) {
            const WorldEvent *event = world_event_at(&district.sites[next], i);
            if (event->root == NULL && world_event_depth(event) >= 1) {
                span_set_add(broken, event->span);
            }
        }
        at = next;
    }
    span_set_normalise(broken);
    return broken;
}

static void cut_off_in_ring(const World *world, District district, const GPtrArray *links_down,
                            guint at) {
    g_autoptr(SpanSet) forward = ring_breaks(district, links_down, at, true);
    g_autoptr(SpanSet) back = ring_breaks(district, links_down, at, false);
    for (guint i = 0; i < forward->len; i++) {
        const Span span = span_set_at(forward, i);
        for (guint k = span_set_first_after(back, span.start);
             k < back->len && span_set_at(back, k).start < span.end; k++) {
            cut_off(world, &district.sites[at], span_clip(span, span_set_at(back, k)),
                    CAUSE_UNREACHABLE, "ring");
        }
    }
}

/* The links stand in the order in which they were added, so a site comes after all that feed it. */
void backhaul_spread_failures(const World *world) {
    guint link = 0;
    for (guint first = 0; link < world->links->len; first += DISTRICT_SITES) {
        const District district = district_at(world, first);
        g_autoptr(GPtrArray) links_down =
            g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
        for (guint i = 0; i < district.ring_links; i++) {
            g_ptr_array_add(links_down, draw_link_failures(world, world->links->pdata[link++]));
        }
        for (guint i = 0; i < district.ring_sites; i++) {
            cut_off_in_ring(world, district, links_down, i);
        }
        for (guint i = district.ring_sites; i < district.count; i++) {
            spread_down_a_tree(world, world->links->pdata[link++]);
        }
    }
}
