#include "model/network/network.h"
#include "cli/model/question.h"
#include "cli/options/values.h"
#include "cli/parameters/link_file.h"
#include "core/text.h"

enum { MOST_BARS = 20, FEWEST_SAMPLES = 100, MOST_SAMPLES = 1000000000 };

#define LARGEST_BUDGET INT64_C(10000000000)

typedef struct {
    const char *name;
    const char *upstream; /* empty if no other site's loss alone cuts it off */
    bool is_reachable;
    Chance own;
    Service service;
} SiteRow;

/* A partial outage costs the site itself, but cuts nobody off. */
typedef struct {
    Chance *relaying;
    Chance *serving; /* given that it relays */
} SiteChances;

static bool read_effort(const Options *options, NetworkEffort *effort, GError **error) {
    return value_count(options, "budget", 0, LARGEST_BUDGET, &effort->budget, error) &&
           value_size(options, "samples", FEWEST_SAMPLES, MOST_SAMPLES, &effort->samples, error) &&
           value_size(options, "seed", 0, G_MAXUINT32, &effort->seed, error);
}

static bool read_gateways(const Options *options, const Topology *topology, bool *is_gateway,
                          GError **error) {
    for (guint i = 0; i < options->len; i++) {
        const Option *option = options_at(options, i);
        guint site = 0;
        if (!option_is(option, "gateway")) {
            continue;
        }
        if (!topology_find(topology, option->text, &site)) {
            return value_refuse(option, "a site of any link", error);
        }
        is_gateway[site] = true;
    }
    return true;
}

static bool is_stored(const Question *question, const Topology *topology) {
    return question->backhaul != NULL && question->backhaul->topology == topology;
}

static bool find_gateways(const Question *question, const Topology *topology, bool *is_gateway,
                          GError **error) {
    if (options_find(question->options, "gateway") != NULL || !is_stored(question, topology)) {
        return options_require(question->options, "gateway", error) &&
               read_gateways(question->options, topology, is_gateway, error);
    }
    for (guint i = 0; i < topology->names->len; i++) {
        is_gateway[i] = question->backhaul->routes[i] == ROUTE_GATEWAY;
    }
    return question->backhaul->has_gateway ||
           error_set(error, ERROR_USAGE, "--gateway is needed: no stored link ends at a gateway");
}

static bool has_common_parameters(const Options *options) {
    bool has = false;
    for (guint i = 0; i < options->len; i++) {
        has |= text_is_one_of(options_at(options, i)->spec->name, "mtbf|like|site|group");
    }
    return has;
}

static void tell_of_stored(const Backhaul *backhaul, const Tally *unscored, Notices *notices) {
    Tally unlinked = {0};
    for (guint i = 0; i < backhaul->vertex_count; i++) {
        if (i >= backhaul->topology->names->len) {
            tally_add(&unlinked, backhaul_name(backhaul, i));
        }
    }
    if (unscored->count > 0) {
        g_autofree char *sites = tally_describe(unscored, "site", "sites");
        notices_add(notices, SEVERITY_WARNING, "unscored_link_ends",
                    "the links name %s with no fit, taken never to fail.", sites);
    }
    if (unlinked.count > 0) {
        g_autofree char *sites = tally_describe(&unlinked, "site", "sites");
        notices_add(notices, SEVERITY_WARNING, "unlinked_sites", "no link names %s, left out here.",
                    sites);
    }
}

/* As in the report, an end of a stored link that nothing is known of never fails. */
static bool read_sites(const Question *question, const Topology *topology, SiteChances sites,
                       Notices *notices, GError **error) {
    const bool spares_unknown =
        is_stored(question, topology) && !has_common_parameters(question->options);
    Tally unscored = {0};
    for (guint i = 0; !spares_unknown && i < topology->names->len; i++) {
        parameters_mention(question->parameters, g_ptr_array_index(topology->names, i));
    }
    for (guint i = 0; i < topology->names->len; i++) {
        const char *name = g_ptr_array_index(topology->names, i);
        double mtbf = INFINITY;
        double mttr = 0;
        double full = 1;
        if (spares_unknown && !parameters_know(question->parameters, name)) {
            tally_add(&unscored, name);
        } else if (!parameters_repairable(question->parameters,
                                          (Wanted){PARAMETER_MTBF, "mtbf", name, NULL}, "mttr",
                                          &mtbf, &mttr, error) ||
                   !parameters_full_share(question->parameters, name, &full, error)) {
            return option_blame(options_find(question->options, "links"), error);
        }
        sites.relaying[i] = chance_of_repairable(mtbf + (1 - full) * mttr, full * mttr);
        sites.serving[i] = chance_of_repairable(mtbf, (1 - full) * mttr);
    }
    if (is_stored(question, topology)) {
        tell_of_stored(question->backhaul, &unscored, notices);
    }
    return true;
}

static int worst_first(gconstpointer a, gconstpointer b) {
    const double lead = chance_difference(((const SiteRow *)a)->service.chance.estimate,
                                          ((const SiteRow *)b)->service.chance.estimate);
    return (lead > 0) - (lead < 0);
}

static GArray *solve(const Topology *topology, const bool *is_gateway, SiteChances sites,
                     NetworkEffort effort) {
    g_autoptr(MeshTree) tree = mesh_tree_new(topology->graph, is_gateway);
    g_autofree Service *services = g_new0(Service, tree->site_count);
    network_service(tree, sites.relaying, topology->links, effort, services, NULL);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(SiteRow));
    for (guint i = 0; i < tree->site_count; i++) {
        const guint upstream = mesh_tree_upstream(tree, i);
        Chance *const all[] = {&services[i].chance.estimate, &services[i].chance.best,
                               &services[i].chance.worst, &sites.relaying[i]};
        for (size_t k = 0; k < G_N_ELEMENTS(all); k++) {
            *all[k] = chance_both(*all[k], sites.serving[i]);
        }
        const SiteRow row = {g_ptr_array_index(topology->names, i),
                             upstream != MESH_NONE ? g_ptr_array_index(topology->names, upstream)
                                                   : "",
                             tree->mesh_of[i] != MESH_NONE, sites.relaying[i], services[i]};
        g_array_append_val(rows, row);
    }
    g_array_sort(rows, worst_first);
    return rows;
}

/* A site that has closed needs no service, but the links may still lead others through it. */
static GArray *drop_closed(GArray *rows, const Parameters *parameters, Notices *notices) {
    g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(SiteRow));
    Tally closed = {0};
    for (guint i = 0; i < rows->len; i++) {
        const SiteRow *row = &g_array_index(rows, SiteRow, i);
        if (parameters_has_closed(parameters, row->name)) {
            tally_add(&closed, row->name);
        } else {
            g_array_append_vals(kept, row, 1);
        }
    }
    if (closed.count == 0 || kept->len == 0) {
        return g_array_ref(rows);
    }
    g_autofree char *sites = tally_describe(&closed, "closed site", "closed sites");
    notices_add(notices, SEVERITY_NOTE, "closed_sites",
                "the figures leave out the service of %s, whose links still count.", sites);
    return g_steal_pointer(&kept);
}

static void add_sites(const GArray *rows, bool is_exact, ModelAnswer *answer) {
    const Heading columns[] = {{"site", "Site", FORM_TEXT, IS_DETAIL},
                               {"availability", "Availability", FORM_PERCENT, IS_MINOR_RESULT},
                               {"unavailability", "Unavailability", FORM_PROBABILITY, IS_RESULT},
                               {"exact", is_exact ? NULL : "Exact", FORM_FLAG, IS_DETAIL},
                               {"unavailability_ci", NULL, FORM_PROBABILITY, IS_INTERVAL},
                               {"availability_ci", NULL, FORM_PERCENT, IS_INTERVAL},
                               {"own_availability", "By itself", FORM_PERCENT, IS_DETAIL},
                               {"depends_on", "Depends on", FORM_TEXT, IS_DETAIL}};
    AnswerTable *table = answer_add_table(answer, "sites", "Service, worst site first", columns,
                                          G_N_ELEMENTS(columns));
    for (guint i = 0; i < rows->len; i++) {
        const SiteRow *row = &g_array_index(rows, SiteRow, i);
        const Chance best = row->service.is_exact ? (Chance){NAN, NAN} : row->service.chance.best;
        const Chance worst = row->service.is_exact ? best : row->service.chance.worst;
        answer_put_text(table, row->name);
        answer_put_number(table, row->service.chance.estimate.up);
        answer_put_number(table, row->service.chance.estimate.down);
        answer_put_number(table, row->service.is_exact);
        answer_put_interval(table, best.down, worst.down);
        answer_put_interval(table, worst.up, best.up);
        answer_put_number(table, row->own.up);
        answer_put_text(table, row->upstream);
    }
}

static void add_chart(const GArray *rows, bool is_exact, ModelAnswer *answer) {
    const Heading columns[] = {{"site", "Site", FORM_TEXT, IS_DETAIL},
                               {"unavailability",
                                is_exact ? "Unavailability of the worst sites"
                                         : "Estimated unavailability of the worst sites",
                                FORM_PROBABILITY, IS_DETAIL}};
    AnswerTable *chart = answer_set_chart(answer, CHART_BARS, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < MIN(rows->len, MOST_BARS); i++) {
        const SiteRow *row = &g_array_index(rows, SiteRow, i);
        answer_put_text(chart, row->name);
        answer_put_number(chart, row->service.chance.estimate.down);
    }
}

/* Returns whether every site's figures are exact. */
static bool add_summary(const GArray *rows, ModelAnswer *answer) {
    Tally unreachable = {0};
    Tally estimated = {0};
    Chance total = {0, 0};
    for (guint i = 0; i < rows->len; i++) {
        const SiteRow *row = &g_array_index(rows, SiteRow, i);
        total.up += row->service.chance.estimate.up;
        total.down += row->service.chance.estimate.down;
        if (!row->is_reachable || !row->service.is_exact) {
            tally_add(row->is_reachable ? &estimated : &unreachable, row->name);
        }
    }
    answer_add_result(answer, "mean_availability", "Mean availability of service", FORM_PERCENT,
                      total.up / rows->len);
    answer_add_result(answer, "mean_unavailability", "Mean unavailability", FORM_PROBABILITY,
                      total.down / rows->len);
    answer->lead = "mean_unavailability";
    answer_add_detail(answer, "exact", "Exact", FORM_FLAG, estimated.count == 0);
    if (unreachable.count > 0) {
        g_autofree char *sites = tally_describe(&unreachable, "site", "sites");
        notices_add(answer->notices, SEVERITY_WARNING, "unreachable_sites",
                    "no path leads to a gateway from %s.", sites);
    }
    if (estimated.count > 0) {
        g_autofree char *sites = tally_describe(&estimated, "site", "sites");
        notices_add(answer->notices, SEVERITY_WARNING, "estimated",
                    "a mesh is too dense for the --budget, so %s %s a sampled estimate; go by the "
                    "interval, which more --samples narrow.",
                    sites, text_plural(estimated.count, "has", "have"));
    }
    return estimated.count == 0;
}

static bool evaluate(const Question *question, ModelAnswer *answer, GError **error) {
    const Options *options = question->options;
    NetworkEffort effort = NETWORK_DEFAULT_EFFORT;
    const char *path = options_text(options, "links", NULL);
    const bool has_stored =
        question->backhaul != NULL && question->backhaul->topology->names->len > 0;
    if ((!has_stored && !options_require(options, "links", error)) ||
        !read_effort(options, &effort, error)) {
        return false;
    }
    g_autoptr(Topology) typed = path != NULL ? link_file_read(path, error) : NULL;
    const Topology *topology = path == NULL && has_stored ? question->backhaul->topology : typed;
    if (topology == NULL) {
        return false;
    }
    g_autofree bool *is_gateway = g_new0(bool, topology->names->len);
    g_autofree Chance *relaying = g_new0(Chance, topology->names->len);
    g_autofree Chance *serving = g_new0(Chance, topology->names->len);
    const SiteChances sites = {relaying, serving};
    if (!find_gateways(question, topology, is_gateway, error) ||
        !read_sites(question, topology, sites, answer->notices, error)) {
        return false;
    }
    g_autoptr(GArray) all = solve(topology, is_gateway, sites, effort);
    g_autoptr(GArray) rows = drop_closed(all, question->parameters, answer->notices);
    answer_set_title(answer, "Service through the network's gateways");
    answer_add_detail(answer, "site_count", "Sites", FORM_COUNT, rows->len);
    answer_add_detail(answer, "link_count", "Links", FORM_COUNT, topology->graph->edge_count);
    const bool is_exact = add_summary(rows, answer);
    add_sites(rows, is_exact, answer);
    if (question->wants_chart) {
        add_chart(rows, is_exact, answer);
    }
    return true;
}

const Model MODEL_NETWORK = {
    {.name = "model network",
     .operands = "",
     .uses = FOR_NETWORK | FOR_MODEL_OUTPUT,
     .summary = "Each site's service over a graph of links with gateways",
     .description = "A site has service when it is up and some path of working sites and links "
                    "reaches a working gateway. Trees, rings and sparse meshes of any size are "
                    "exact. A mesh too dense for the budget gets a seeded estimate with an "
                    "interval, and is marked as not exact.",
     .examples =
         "  outscore model network --db outscore.db --gateway north --gateway east\n"
         "  outscore model network --links links.csv --gateway north --components parameters.csv\n"
         "  outscore model network --links links.csv --gateway north --gateway south \\\n"
         "      --mtbf 2000 --mttr 4 --component north=none --csv\n"},
    evaluate};
