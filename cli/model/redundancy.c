#include "model/markov/redundancy.h"
#include "cli/model/curves.h"
#include "cli/options/values.h"
#include "cli/parameters/link_file.h"
#include "core/text.h"
#include "model/network/connectivity.h"

static bool read_graph(const Options *options, Redundancy *system, GError **error) {
    g_autoptr(Topology) topology = link_file_read(options_text(options, "links", NULL), error);
    if (topology == NULL) {
        return false;
    }
    system->n = topology->graph->edge_count;
    system->k = connectivity_of_edges(topology->graph);
    return (system->k > 0 && system->k <= REDUNDANCY_LARGEST_K) ||
           error_set(error, ERROR_INPUT, "%s: %s", options_text(options, "links", ""),
                     system->k == 0 ? "the links fall into separate networks even when all work"
                                    : "the edge connectivity is past the limit of 1,000");
}

static bool read_size(const Options *options, Redundancy *system, GError **error) {
    const bool ok =
        options_find(options, "links") != NULL
            ? read_graph(options, system, error)
            : options_require(options, "n", error) && options_require(options, "k", error);
    if (!ok || !value_size(options, "n", 1, REDUNDANCY_LARGEST_N, &system->n, error) ||
        !value_size(options, "k", 1, REDUNDANCY_LARGEST_K, &system->k, error)) {
        return false;
    }
    const Option *k = options_find(options, "k");
    return system->k <= system->n ||
           error_set(error, ERROR_USAGE, "%s: k is %u, more than the n = %u devices there are",
                     k != NULL ? k->origin : "--n", system->k, system->n);
}

static bool read_repair(const Question *question, Redundancy *system, double *depth,
                        GError **error) {
    const Given ratio = given_option(question->options, "mttr-ratio");
    if (ratio.text != NULL) {
        return options_exclude(question->options, "mttr-ratio", "mttr", error) &&
               given_number(ratio, ABOVE_ZERO, &system->mttr_ratio, error);
    }
    if (text_is_one_of(options_text(question->options, "mttr", ""), "none")) {
        system->mttr = INFINITY;
        return true;
    }
    return parameters_number(question->parameters, (Wanted){PARAMETER_MTTR, "mttr", NULL, NULL},
                             &system->mttr, depth, error) &&
           (system->mttr > 0 ||
            error_set(error, ERROR_USAGE, "--mttr: must be above 0, or `none` for no repair"));
}

static bool meet_reliability(const Question *question, Given target, Redundancy *system,
                             GError **error) {
    const double hours = curves_latest(question->times);
    double reliability = 0;
    return given_probability(target, &reliability, error) &&
           (hours > 0 ||
            error_set(error, ERROR_USAGE, "%s: needs a --time above 0", target.origin)) &&
           redundancy_require_reliability(system, reliability, hours, error);
}

static bool meet_unavailability(Given target, Redundancy *system, GError **error) {
    if (system->mttr_ratio > 0 || isinf(system->mttr)) {
        return error_set(error, ERROR_USAGE,
                         "%s: needs a duration as --mttr; with --mttr-ratio or no repair, the "
                         "unavailability is the same at any MTTF",
                         target.origin);
    }
    double unavailability = 0;
    return given_probability(target, &unavailability, error) &&
           redundancy_require_unavailability(system, unavailability, error);
}

/* As it was typed or fitted. */
typedef struct {
    Outlook outlook;
    bool is_required; /* its MTTF is to be found */
} Device;

/* Sets `system` to the device's outages as full ones that lose as much. */
static bool find_mttf(const Question *question, Device *device, Redundancy *system,
                      GError **error) {
    const Options *options = question->options;
    const Given reliability = given_option(options, "require-reliability");
    const Given unavailability = given_option(options, "require-unavailability");
    const bool has_repair_time = system->mttr_ratio == 0 && isfinite(system->mttr);
    Outlook *own = &device->outlook;
    device->is_required = reliability.text != NULL || unavailability.text != NULL;
    if (!options_exclude(options, "require-reliability", "mttf", error) ||
        !options_exclude(options, "require-unavailability", "mttf", error) ||
        !options_exclude(options, "require-reliability", "require-unavailability", error) ||
        !(device->is_required ||
          parameters_number(question->parameters, (Wanted){PARAMETER_MTBF, "mttf", NULL, NULL},
                            &own->mtbf_hours, has_repair_time ? &own->mean_depth : NULL, error))) {
        return false;
    }
    own->mttr_hours = system->mttr;
    const Outlook full = outlook_as_full_outages(*own);
    system->mttf = full.mtbf_hours;
    system->mttr = full.mttr_hours;
    return !device->is_required ||
           (reliability.text != NULL ? meet_reliability(question, reliability, system, error)
                                     : meet_unavailability(unavailability, system, error));
}

static bool find_reliability(void *system, const double *hours, guint count, Chance *chances,
                             G_GNUC_UNUSED GError **error) {
    redundancy_reliability(system, hours, count, chances);
    return true;
}

static void add_figures(const Redundancy *system, const Device *device, ModelAnswer *answer) {
    const bool is_required = device->is_required;
    answer_set_title(answer, "Redundancy: a system of %u fails when %u %s down", system->n,
                     system->k, text_plural(system->k, "is", "are"));
    answer_add_detail(answer, "n", NULL, FORM_COUNT, system->n);
    answer_add_detail(answer, "k", NULL, FORM_COUNT, system->k);
    answer_add_result(answer, "required_mttf_hours",
                      is_required ? "Required MTTF of a device" : NULL, FORM_HOURS,
                      is_required ? system->mttf : NAN);
    answer_add_result(answer, "device_mttf_hours", is_required ? NULL : "MTTF of a device",
                      FORM_HOURS, is_required ? system->mttf : device->outlook.mtbf_hours);
    answer_add_result(answer, "device_mttr_hours", "MTTR of a device", FORM_HOURS,
                      system->mttr_ratio > 0 ? redundancy_mttr(system)
                                             : device->outlook.mttr_hours);
    question_add_depth(answer, device->outlook.mean_depth);
    answer_add_detail(answer, "crews", isinf(system->mttr) ? NULL : "Repair crews", FORM_COUNT,
                      system->crews);
    answer_add_result(answer, "mttf_hours", "MTTF of the system", FORM_HOURS,
                      redundancy_mttf(system));
    answer_add_result(answer, "gain", system->k > 1 ? "Gain over no spare (k = 1)" : NULL,
                      FORM_NUMBER, redundancy_gain(system));
    answer_add_result(answer, "unavailability", "Long-run unavailability", FORM_PROBABILITY,
                      redundancy_unavailability(system));
    if (isinf(redundancy_gain(system))) {
        notices_add(answer->notices, SEVERITY_NOTE, "out_of_range",
                    "the system's MTTF or gain is over 1e308, too large to give.");
    }
}

static void add_states(const Redundancy *system, ModelAnswer *answer) {
    static const Heading COLUMNS[] = {{NULL, "Devices down", FORM_COUNT, IS_DETAIL},
                                      {"share", "Share of the time", FORM_PROBABILITY, IS_DETAIL}};
    AnswerTable *table =
        answer_add_table(answer, "states", "In the long run", COLUMNS, G_N_ELEMENTS(COLUMNS));
    double shares[REDUNDANCY_LARGEST_K + 1];
    redundancy_states(system, shares);
    for (guint down = 0; down <= system->k; down++) {
        answer_put_number(table, down);
        answer_put_number(table, shares[down]);
    }
}

/* Blocks and the report's savings assume otherwise, so the same twin has another answer there. */
static void tell_of_crews(const Question *question, const Redundancy *system, Notices *notices) {
    if (options_find(question->options, "crews") == NULL && system->k > 1 &&
        isfinite(system->mttr) && parameters_are_fitted(question->parameters)) {
        notices_add(
            notices, SEVERITY_NOTE, "one_crew",
            "one crew repairs one device at a time; the report's savings give each its own, "
            "as --crews %u does.",
            system->k);
    }
}

static bool evaluate(const Question *question, ModelAnswer *answer, GError **error) {
    Redundancy system = {.crews = 1};
    Device device = {.outlook.mean_depth = 1};
    if (!read_size(question->options, &system, error) ||
        !value_size(question->options, "crews", 1, REDUNDANCY_LARGEST_N, &system.crews, error) ||
        !read_repair(question, &system, &device.outlook.mean_depth, error) ||
        !find_mttf(question, &device, &system, error)) {
        return false;
    }
    add_figures(&system, &device, answer);
    add_states(&system, answer);
    tell_of_crews(question, &system, answer->notices);
    answer->lead = isinf(system.mttr) ? "mttf_hours" : "unavailability";
    const Curves curves = {.up = {"reliability", "Reliability", FORM_PERCENT, IS_RESULT},
                           .down = {"unreliability", "Unreliability", FORM_PROBABILITY, IS_RESULT},
                           .natural_span = 3 * redundancy_mttf(&system),
                           .evaluate = find_reliability,
                           .model = &system};
    const bool ok = curves_add(question, &curves, answer, error);
    answer->lead = device.is_required ? "required_mttf_hours" : answer->lead;
    return ok;
}

const Model MODEL_REDUNDANCY = {
    {.name = "model redundancy",
     .operands = "",
     .uses = FOR_REDUNDANCY | FOR_MODEL_OUTPUT,
     .summary = "n like devices with repair crews, which fail once k are down",
     .description =
         "The mean time to failure, long-run unavailability and reliability of n like "
         "devices that share their repair crews, where the system fails once k are down. For "
         "gateways, k is n; for a core, it is the edge connectivity. With a --require "
         "option in place of --mttf, it finds the MTTF that meets the target.",
     .examples =
         "  outscore model redundancy --n 100 --k 2 --mttf 11.4y --mttr 2h --time 1y\n"
         "  outscore model redundancy --n 2 --k 2 --mttr 1d --require-reliability 0.99 --time 1y\n"
         "  outscore model redundancy --links links.csv --mttf 5y --mttr 8h\n"
         "  outscore model redundancy --n 4 --mttf 90d --mttr 1d --sweep k=1..4 --sweep "
         "crews=1,2\n"},
    evaluate};
