#include "model/network/cutoff.h"

/* Mending makes the forest ever deeper, so it is grown anew after this many visits for each site.
 */
enum { VISITS_BEFORE_REGROWTH = 16 };

#define NO_PARENT G_MAXUINT

typedef struct {
    Instant time;
    guint site;
    int change; /* in the site's number of outages */
} Event;

typedef struct {
    int outages;
    int feeds; /* neighbours with service, and one more for a gateway */
    guint parent;
    bool is_served;
    bool is_cut_off; /* it has no feed */
    Instant since;
} Node;

typedef struct {
    const Graph *graph;
    const bool *is_gateway;
    Node *nodes;
    GArray *queue;   /* of sites that have just gained service */
    GArray *orphans; /* and of those that have lost it */
    GArray *found;
    Instant now;
    gsize visits;
} Replay;

static void review(const Replay *replay, guint site) {
    Node *node = &replay->nodes[site];
    const bool is_cut_off = node->feeds == 0;
    if (is_cut_off == node->is_cut_off) {
        return;
    }
    if (!is_cut_off && node->since < replay->now) {
        const SiteSpan part = {site, {node->since, replay->now}};
        g_array_append_val(replay->found, part);
    }
    node->is_cut_off = is_cut_off;
    node->since = replay->now;
}

static void set_served(Replay *replay, guint site, bool is_served, guint parent) {
    const Graph *graph = replay->graph;
    replay->nodes[site].is_served = is_served;
    replay->nodes[site].parent = parent;
    replay->visits++;
    g_array_append_val(is_served ? replay->queue : replay->orphans, site);
    for (guint i = graph->first[site]; i < graph->first[site + 1]; i++) {
        replay->nodes[graph->neighbours[i].vertex].feeds += is_served ? 1 : -1;
        review(replay, graph->neighbours[i].vertex);
    }
}

static bool awaits_service(const Node *node) {
    return !node->is_served && node->outages == 0;
}

static void attach(Replay *replay, guint site) {
    if (!awaits_service(&replay->nodes[site]) || replay->nodes[site].feeds == 0) {
        return;
    }
    guint parent = NO_PARENT;
    for (guint i = replay->graph->first[site]; !replay->is_gateway[site] && parent == NO_PARENT;
         i++) {
        const guint next = replay->graph->neighbours[i].vertex;
        parent = replay->nodes[next].is_served ? next : NO_PARENT;
    }
    set_served(replay, site, true, parent);
}

static void spread_service(Replay *replay) {
    const Graph *graph = replay->graph;
    for (guint turn = 0; turn < replay->queue->len; turn++) {
        const guint site = g_array_index(replay->queue, guint, turn);
        for (guint i = graph->first[site]; i < graph->first[site + 1]; i++) {
            if (awaits_service(&replay->nodes[graph->neighbours[i].vertex])) {
                set_served(replay, graph->neighbours[i].vertex, true, site);
            }
        }
    }
    g_array_set_size(replay->queue, 0);
}

static void take_down(Replay *replay, guint site) {
    const Graph *graph = replay->graph;
    g_array_set_size(replay->orphans, 0);
    set_served(replay, site, false, NO_PARENT);
    for (guint turn = 0; turn < replay->orphans->len; turn++) {
        const guint orphan = g_array_index(replay->orphans, guint, turn);
        for (guint i = graph->first[orphan]; i < graph->first[orphan + 1]; i++) {
            if (replay->nodes[graph->neighbours[i].vertex].parent == orphan) {
                set_served(replay, graph->neighbours[i].vertex, false, NO_PARENT);
            }
        }
    }
    for (guint turn = 0; turn < replay->orphans->len; turn++) {
        attach(replay, g_array_index(replay->orphans, guint, turn));
    }
}

static void regrow(Replay *replay) {
    g_array_set_size(replay->orphans, 0);
    for (guint site = 0; site < replay->graph->vertex_count; site++) {
        if (replay->nodes[site].is_served) {
            set_served(replay, site, false, NO_PARENT);
        }
    }
    for (guint site = 0; site < replay->graph->vertex_count; site++) {
        if (replay->is_gateway[site]) {
            attach(replay, site);
        }
    }
    spread_service(replay);
    replay->visits = 0;
}

static void play(Replay *replay, Event event) {
    Node *node = &replay->nodes[event.site];
    replay->now = event.time;
    node->outages += event.change;
    if (node->outages > 0 && node->is_served) {
        take_down(replay, event.site);
    } else {
        attach(replay, event.site);
    }
    spread_service(replay);
    if (replay->visits > (gsize)VISITS_BEFORE_REGROWTH * replay->graph->vertex_count) {
        regrow(replay);
    }
}

static int earliest_first(gconstpointer left, gconstpointer right) {
    const Event *a = left;
    const Event *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

static GArray *events_of(const GArray *outages) {
    GArray *events = g_array_sized_new(FALSE, FALSE, sizeof(Event), 2 * outages->len);
    for (guint i = 0; i < outages->len; i++) {
        const SiteSpan *outage = &g_array_index(outages, SiteSpan, i);
        const Event ends[] = {{outage->span.start, outage->site, 1},
                              {outage->span.end, outage->site, -1}};
        g_array_append_vals(events, ends, span_length(outage->span) > 0 ? 2 : 0);
    }
    g_array_sort(events, earliest_first);
    return events;
}

GArray *cutoff_find(const Graph *graph, const bool *is_gateway, const GArray *outages) {
    g_autoptr(GArray) events = events_of(outages);
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) orphans = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autofree Node *nodes = g_new0(Node, graph->vertex_count);
    for (guint site = 0; site < graph->vertex_count; site++) {
        nodes[site] = (Node){.feeds = is_gateway[site] ? 1 : 0, .parent = NO_PARENT};
    }
    Replay replay = {graph, is_gateway, nodes,
                     queue, orphans,    .found = g_array_new(FALSE, FALSE, sizeof(SiteSpan))};
    regrow(&replay);
    for (guint i = 0; i < events->len; i++) {
        play(&replay, g_array_index(events, Event, i));
    }
    return replay.found;
}
