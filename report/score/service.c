#include "report/score/service.h"

#include "report/score/backhaul.h"
#include "report/score/symptoms.h"
#include "report/score/weak_points.h"

/* A second or two. */
enum { BLAME_BUDGET = 20000000 };

/* The first kind of weight counts sites; the metrics follow. */
enum { FIRST_METRIC = 1 };

bool service_prepare(Db *db, Result *result, GError **error) {
    return backhaul_read(db, result, error) &&
           symptoms_separate(db, result, result->backhaul, error);
}

static bool has_record(const Score *site) {
    return site != NULL && !isnan(site->fit->reliability.availability);
}

/* A site that is partly down still passes traffic on. */
static double relaying_hours(const OwnRecord *own) {
    return own->uptime_hours + (own->impaired_hours - own->full_hours);
}

static Chance own_chance(const Score *site) {
    return has_record(site) && site->own.full_hours > 0
               ? chance_of_repairable(relaying_hours(&site->own), site->own.full_hours)
               : CHANCE_CERTAIN;
}

/* The share of its service that its own partial outages take, while it has a path. */
static double partial_loss(const Score *site) {
    const double hours = has_record(site) ? site->own.downtime_hours - site->own.full_hours : 0;
    return hours > 0 && relaying_hours(&site->own) > 0 ? fmin(1, hours / relaying_hours(&site->own))
                                                       : 0;
}

static Chance with_partial_loss(Chance of_path, const Score *site) {
    const double lost = of_path.up * partial_loss(site);
    return (Chance){.up = of_path.up - lost, .down = of_path.down + lost};
}

/* Blame is of the window, where a site counts for its share in service, as in the network's plain
 * loss. Stakes are of the horizon, and have the second half of each site's 2 x `kinds` weights. */
static double *weigh(const Result *result, guint kinds) {
    const Backhaul *backhaul = result->backhaul;
    double *weights = g_new0(double, (gsize)backhaul->vertex_count * 2 * kinds);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        const Score *site = backhaul->scores[v];
        double *own = &weights[(gsize)v * 2 * kinds];
        for (guint kind = 0; has_record(site) && kind < kinds; kind++) {
            const double mean = kind < FIRST_METRIC ? 1 : site->metrics[kind - FIRST_METRIC].mean;
            own[kind] = isnan(mean) ? 0 : result_share_in_service(result, site) * mean;
            own[kinds + kind] = isnan(mean) ? 0 : result_share_ahead(result, site) * mean;
        }
    }
    return weights;
}

/* A stake holds while the site is in service, so its own demand counts in full. */
static void set_stake(const Result *result, Score *site, const double *stakes, double has_path) {
    const double rest = (1 - result_share_ahead(result, site)) * has_path;
    site->stake.has_path = has_path;
    site->stake.sites = stakes[0] + rest;
    for (guint i = 0; i < result->metrics->len; i++) {
        const double through = stakes[FIRST_METRIC + i];
        site->stake.metrics[i] = rest * site->metrics[i].mean;
        add_known(&site->stake.metrics[i], through > 0 ? through : NAN);
    }
}

static void score_site(const Result *result, const SolvedNetwork *network, const Blame *blame,
                       guint vertex) {
    Score *site = result->backhaul->scores[vertex];
    const Route route = result->backhaul->routes[vertex];
    const Service *service = &network->service[vertex];
    const Chance chance = with_partial_loss(service->chance.estimate, site);
    const bool is_known = has_record(site) && route <= ROUTE_LINKED;
    site->service =
        (SiteService){route, is_known ? chance.up : NAN, is_known ? chance.down : NAN,
                      is_known && !service->is_exact
                          ? (Interval){with_partial_loss(service->chance.worst, site).up,
                                       with_partial_loss(service->chance.best, site).up}
                          : INTERVAL_UNKNOWN,
                      .blame = blame->of_sites[vertex] / blame->total};
    if (has_record(site)) {
        const double own_up = network->sites[vertex].up;
        set_stake(result, site,
                  &blame->stakes[(2 * (gsize)vertex + 1) * (FIRST_METRIC + result->metrics->len)],
                  own_up > 0 ? service->chance.estimate.up / own_up : 1);
    }
}

static void sum_sites(const Result *result, const Service *services, NetworkService *sum) {
    const Backhaul *backhaul = result->backhaul;
    double hours_down = 0;
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        const Score *site = backhaul->scores[v];
        const double down = with_partial_loss(services[v].chance.estimate, site).down;
        sum->gateway_count += backhaul->routes[v] == ROUTE_GATEWAY;
        if (!has_record(site)) {
            continue;
        }
        sum->is_exact &= services[v].is_exact;
        sum->sites_alone += backhaul->routes[v] > ROUTE_LINKED;
        sum->symptoms += site->own.symptoms;
        sum->symptom_hours += site->fit->reliability.downtime_hours - site->own.downtime_hours;
        hours_down += down * site->fit->reliability.exposure_hours;
        for (guint i = 0; i < result->metrics->len; i++) {
            add_known(&sum->losses[i],
                      result_share_in_service(result, site) * down * site->metrics[i].mean);
        }
    }
    sum->availability = 1 - hours_down / result->network.fit->reliability.exposure_hours;
}

static double sum_of(const double *values, guint count) {
    double sum = 0;
    for (guint i = 0; i < count; i++) {
        sum += values[i];
    }
    return sum;
}

static NetworkService *sum_up(const Result *result, const SolvedNetwork *network,
                              const Blame *blame) {
    NetworkService *service = g_new(NetworkService, 1);
    *service = (NetworkService){
        .link_count = network->link_count,
        .is_exact = true,
        .losses = result_new_unknowns(result),
        .cost = blame->total,
        .sites_blame = sum_of(blame->of_sites, network->tree->site_count) / blame->total,
        .links_blame = sum_of(blame->of_links, network->link_count) / blame->total,
        .unassigned_blame = blame->unassigned / blame->total,
        .weak_sites = g_array_new(FALSE, FALSE, sizeof(WeakPoint)),
        .weak_links = g_array_new(FALSE, FALSE, sizeof(WeakPoint))};
    sum_sites(result, network->service, service);
    return service;
}

static void solve(Result *result) {
    const Backhaul *backhaul = result->backhaul;
    const guint count = backhaul->vertex_count;
    const guint kinds = FIRST_METRIC + result->metrics->len;
    g_autoptr(MeshTree) tree = mesh_tree_new(backhaul->graph, backhaul->is_root);
    g_autofree Chance *sites = g_new0(Chance, count);
    g_autofree Service *services = g_new0(Service, count);
    g_autofree Service *within_mesh = g_new0(Service, count);
    g_autofree double *weights = weigh(result, kinds);
    for (guint v = 0; v < count; v++) {
        sites[v] = own_chance(backhaul->scores[v]);
    }
    const SolvedNetwork network = {
        tree, sites, backhaul->topology->links, backhaul->graph->edge_count, services, within_mesh};
    network_service(tree, sites, network.links, NETWORK_DEFAULT_EFFORT, services, within_mesh);
    const Demand demand = {weights, 2 * kinds, (guint)(FIRST_METRIC + result->summary.lead_metric)};
    g_auto(Blame) blame = blame_find(network, demand, BLAME_BUDGET);
    for (guint v = 0; v < count; v++) {
        const double loss = weights[(gsize)v * 2 * kinds + demand.lead] *
                            services[v].chance.estimate.up * partial_loss(backhaul->scores[v]);
        blame.of_sites[v] += loss;
        blame.total += loss;
    }
    for (guint v = 0; v < count; v++) {
        if (backhaul->scores[v] != NULL) {
            score_site(result, &network, &blame, v);
        }
    }
    result->service = sum_up(result, &network, &blame);
    weak_points_find(result, tree, &blame);
}

static void warn_of(const Result *result, const Tally *tally, const char *code, const char *before,
                    const char *after) {
    if (tally->count > 0) {
        g_autofree char *sites = tally_describe(tally, "site", "sites");
        notices_add(result->warnings, SEVERITY_WARNING, code, "%s %s%s", before, sites, after);
    }
}

static void warn_of_gaps(const Result *result) {
    static const char ALONE[] = ", so service there is unknown. The network's service counts only "
                                "the failures of those sites themselves.";
    const Backhaul *backhaul = result->backhaul;
    Tally by_route[ROUTE_COUNT] = {0};
    Tally unscored = {0};
    Tally estimated = {0};
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        const Score *site = backhaul->scores[v];
        tally_add(site != NULL ? &by_route[backhaul->routes[v]] : &unscored,
                  backhaul_name(backhaul, v));
        if (site != NULL && !isnan(site->service.estimate.low)) {
            tally_add(&estimated, site->fit->name);
        }
    }
    warn_of(result, &by_route[ROUTE_UNLINKED], "unlinked_sites", "No link names", ALONE);
    warn_of(result, &by_route[ROUTE_NO_PATH], "unreachable_sites",
            "No path of links leads to a gateway from", ALONE);
    warn_of(result, &unscored, "unscored_link_ends", "The links name",
            " with no score, taken never to fail; check the spelling.");
    warn_of(result, &estimated, "service_estimated",
            "A mesh is too dense to solve, so service is a sampled estimate for",
            "; report.json has the intervals.");
}

void service_score(Result *result) {
    if (result->backhaul == NULL) {
        return;
    }
    if (!result->backhaul->has_gateway) {
        notices_add(result->warnings, SEVERITY_WARNING, "no_gateway",
                    "Links are loaded, but none ends at a gateway, so service through the network "
                    "is not scored. Mark the gateways in the site list's column `gateway`.");
    } else if (has_record(&result->network)) {
        solve(result);
        warn_of_gaps(result);
    }
}
