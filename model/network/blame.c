#include "model/network/blame.h"

#include "model/network/mesh_exact.h"
#include "model/network/mesh_ring.h"

/* Setting up a solution costs about this many steps for each part. Small rings cost next to
 * nothing, so they never run out. */
enum { STEPS_PER_PART = 200, LARGEST_FREE_RING = 200 };

typedef struct {
    SolvedNetwork network;
    Demand demand;
    double *behind;  /* like the weights: what is served through a site while it has service */
    double *exposed; /* the lead weight of each site and of all that it alone can cut off */
    int64_t budget;
    Blame blame;
} Inquiry;

/* A mesh in which one part at a time is changed. */
typedef struct {
    const Mesh *mesh;
    double reach;  /* the chance that its head has service */
    Chance *parts; /* its vertices, then its edges */
    guint part_count;
    Chance *changed; /* each vertex's service after the change */
    double step;     /* by which that part's availability changed */
} Trial;

static double *row_of(const Inquiry *inquiry, double *table, guint site) {
    return &table[(gsize)site * inquiry->demand.kinds];
}

static Chance within(const Inquiry *inquiry, guint site) {
    return inquiry->network.within_mesh[site].chance.estimate;
}

static void gather_behind(const Inquiry *inquiry) {
    const MeshTree *tree = inquiry->network.tree;
    for (guint i = tree->meshes->len; i-- > 0;) {
        const Mesh *mesh = mesh_tree_at(tree, i);
        for (guint v = 1; mesh->sites[0] != MESH_NONE && v < mesh->graph->vertex_count; v++) {
            double *head = row_of(inquiry, inquiry->behind, mesh->sites[0]);
            const double *own = row_of(inquiry, inquiry->behind, mesh->sites[v]);
            inquiry->exposed[mesh->sites[0]] += inquiry->exposed[mesh->sites[v]];
            for (guint kind = 0; kind < inquiry->demand.kinds; kind++) {
                head[kind] += within(inquiry, mesh->sites[v]).up * own[kind];
            }
        }
    }
}

/* Sets the site's own blame and its least stake. Returns its loss for want of a path. */
static double charge_site(Inquiry *inquiry, guint site, double reach) {
    const Chance own = inquiry->network.sites[site];
    const Chance served = within(inquiry, site);
    const double pathless = own.up > 0 ? fmax(0, chance_difference(own, served)) / own.up : 0;
    const double *behind = row_of(inquiry, inquiry->behind, site);
    double *stakes = row_of(inquiry, inquiry->blame.stakes, site);
    for (guint kind = 0; kind < inquiry->demand.kinds; kind++) {
        stakes[kind] = reach * (1 - pathless) * behind[kind];
    }
    const double exposed = reach * inquiry->exposed[site];
    inquiry->blame.of_sites[site] = (1 - pathless) * own.down * exposed;
    inquiry->blame.total += served.down * exposed;
    return pathless * exposed;
}

static bool solve(const Trial *trial, int64_t *budget) {
    const Graph *graph = trial->mesh->graph;
    const Chance *edges = trial->parts + graph->vertex_count;
    if (mesh_is_ring(graph)) {
        *budget -= graph->vertex_count;
        mesh_ring(graph, trial->parts, edges, trial->changed);
        return true;
    }
    *budget -= (int64_t)STEPS_PER_PART * trial->part_count;
    return *budget > 0 && mesh_exact(graph, trial->parts, edges, budget, trial->changed);
}

/* One solution shows what all would cost. */
static bool pay_for(Inquiry *inquiry, const Trial *trial) {
    const Graph *graph = trial->mesh->graph;
    if (mesh_is_ring(graph) && graph->vertex_count <= LARGEST_FREE_RING) {
        return true;
    }
    const int64_t allowed = inquiry->budget / trial->part_count;
    int64_t left = allowed;
    const bool is_affordable = solve(trial, &left) && left >= 0;
    inquiry->budget -= is_affordable ? (allowed - left) * trial->part_count : allowed;
    return is_affordable;
}

/* Service is linear in each part's availability, so its less likely state gives the slope. */
static bool change_part(Trial *trial, guint part) {
    const Chance usual = trial->parts[part];
    int64_t paid_for = G_MAXINT64;
    trial->parts[part] = usual.up > usual.down ? CHANCE_NEVER : CHANCE_CERTAIN;
    trial->step = trial->parts[part].up - usual.up;
    const bool is_solved = solve(trial, &paid_for);
    trial->parts[part] = usual;
    return is_solved;
}

/* Of the weight that has service, against the changed part's availability. */
static double slope(const Inquiry *inquiry, const Trial *trial, const double *weights,
                    guint stride) {
    double change = 0;
    for (guint v = 1; v < trial->mesh->graph->vertex_count; v++) {
        const guint site = trial->mesh->sites[v];
        change += chance_difference(trial->changed[v], within(inquiry, site)) *
                  weights[(gsize)site * stride];
    }
    return fmax(0, trial->reach * change / trial->step);
}

/* NULL for the head, and for a gateway's way out. */
static double *blame_of(const Inquiry *inquiry, const Mesh *mesh, guint part) {
    if (part < mesh->graph->vertex_count) {
        return part > 0 ? &inquiry->blame.of_sites[mesh->sites[part]] : NULL;
    }
    const guint link = mesh->links[part - mesh->graph->vertex_count];
    return link != MESH_NONE ? &inquiry->blame.of_links[link] : NULL;
}

static bool share_out(const Inquiry *inquiry, Trial *trial, double pathless_loss) {
    const Mesh *mesh = trial->mesh;
    g_autofree double *claims = g_new0(double, trial->part_count);
    const guint kinds = inquiry->demand.kinds;
    double all_claims = 0;
    for (guint part = 1; part < trial->part_count; part++) {
        const bool is_site = part < mesh->graph->vertex_count;
        const double down = trial->parts[part].down;
        if (!is_site && down == 0) {
            continue;
        }
        if (!change_part(trial, part)) {
            return false;
        }
        for (guint kind = 0; is_site && kind < kinds; kind++) {
            row_of(inquiry, inquiry->blame.stakes, mesh->sites[part])[kind] =
                slope(inquiry, trial, inquiry->behind + kind, kinds);
        }
        const double charged = is_site ? inquiry->blame.of_sites[mesh->sites[part]] : 0;
        claims[part] = fmax(0, down * slope(inquiry, trial, inquiry->exposed, 1) - charged);
        all_claims += claims[part];
    }
    for (guint part = 1; all_claims > 0 && part < trial->part_count; part++) {
        double *blame = blame_of(inquiry, mesh, part);
        if (blame != NULL) {
            *blame += pathless_loss * claims[part] / all_claims;
        }
    }
    return all_claims > 0;
}

static void examine(Inquiry *inquiry, const Mesh *mesh) {
    const SolvedNetwork *network = &inquiry->network;
    const guint vertices = mesh->graph->vertex_count;
    const guint count = vertices + mesh->graph->edge_count;
    const guint head = mesh->sites[0];
    g_autofree Chance *parts = g_new0(Chance, count);
    g_autofree Chance *changed = g_new0(Chance, vertices);
    Trial trial = {mesh,    head != MESH_NONE ? network->service[head].chance.estimate.up : 1,
                   parts,   count,
                   changed, 0};
    double pathless_loss = 0;
    bool is_exact = true;
    parts[0] = CHANCE_CERTAIN;
    for (guint v = 1; v < vertices; v++) {
        parts[v] = network->sites[mesh->sites[v]];
        pathless_loss += charge_site(inquiry, mesh->sites[v], trial.reach);
        is_exact &= network->within_mesh[mesh->sites[v]].is_exact;
    }
    for (guint i = 0; i < mesh->graph->edge_count; i++) {
        parts[vertices + i] =
            mesh->links[i] != MESH_NONE ? network->links[mesh->links[i]] : CHANCE_CERTAIN;
    }
    if (!is_exact || !pay_for(inquiry, &trial) || !share_out(inquiry, &trial, pathless_loss)) {
        inquiry->blame.unassigned += pathless_loss;
    }
}

Blame blame_find(SolvedNetwork network, Demand demand, int64_t budget) {
    const guint count = network.tree->site_count;
    const gsize cells = (gsize)count * demand.kinds;
    g_autofree double *behind = g_memdup2(demand.weights, cells * sizeof(double));
    g_autofree double *exposed = g_new0(double, count);
    for (guint site = 0; site < count; site++) {
        exposed[site] = demand.weights[(gsize)site * demand.kinds + demand.lead];
    }
    Inquiry inquiry = {network,
                       demand,
                       behind,
                       exposed,
                       budget,
                       {.stakes = g_new0(double, cells),
                        .of_sites = g_new0(double, count),
                        .of_links = g_new0(double, network.link_count)}};
    gather_behind(&inquiry);
    for (guint i = 0; i < network.tree->meshes->len; i++) {
        examine(&inquiry, mesh_tree_at(network.tree, i));
    }
    return inquiry.blame;
}

void blame_clear(Blame *blame) {
    g_clear_pointer(&blame->stakes, g_free);
    g_clear_pointer(&blame->of_sites, g_free);
    g_clear_pointer(&blame->of_links, g_free);
}
