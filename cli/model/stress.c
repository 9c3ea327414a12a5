#include "cli/model/curves.h"
#include "cli/parameters/system.h"
#include "cli/parameters/workload.h"
#include "core/text.h"
#include "model/stress/lifetime.h"

enum { MOST_KINDS = 1000, LONGEST_TITLE = 50 };

typedef struct {
    const Question *question;
    double period;
    const Rate *shared_arrivals;
    GArray *kinds;            /* of Device */
    GHashTable *kind_by_name; /* from text_key to guint; all with the common parameters are "" */
} Fleet;

static void clear_device(gpointer data) {
    Device *device = data;
    rate_free(device->base_rate);
    rate_free(device->arrivals);
    running_integral_free(device->harm);
}

static Given text_of(const Fleet *fleet, Parameter parameter, const char *option,
                     const char *name) {
    return parameters_text(fleet->question->parameters, (Wanted){parameter, option, name, NULL});
}

static bool read_rate(const Fleet *fleet, Given given, Rate **rate, GError **error) {
    if (given.text != NULL) {
        *rate = workload_rate(given, fleet->period, error);
    }
    return given.text == NULL || *rate != NULL;
}

static bool read_jobs(const Fleet *fleet, const char *name, Device *device, GError **error) {
    const Given service = text_of(fleet, PARAMETER_SERVICE, "service", name);
    const Given stress = text_of(fleet, PARAMETER_STRESS, "stress", name);
    if (!read_rate(fleet, text_of(fleet, PARAMETER_ARRIVALS, "arrivals", name), &device->arrivals,
                   error)) {
        return false;
    }
    if (device->arrivals == NULL && fleet->shared_arrivals == NULL) {
        return (service.text == NULL && stress.text == NULL) ||
               error_set(error, ERROR_USAGE, "--arrivals is needed, or no job brings its stress");
    }
    if (service.text == NULL || stress.text == NULL) {
        return error_set(error, ERROR_USAGE, "--%s is needed where jobs arrive",
                         service.text == NULL ? "service" : "stress");
    }
    device->harm = workload_harm(service, stress, error);
    return device->harm != NULL;
}

static bool add_kind(Fleet *fleet, const char *name, GError **error) {
    if (fleet->kinds->len == MOST_KINDS) {
        return error_set(error, ERROR_USAGE, "past the limit of %d unlike devices", MOST_KINDS);
    }
    g_array_set_size(fleet->kinds, fleet->kinds->len + 1);
    Device *device = &g_array_index(fleet->kinds, Device, fleet->kinds->len - 1);
    Given base;
    return parameters_base_rate(fleet->question->parameters, name, &base, &device->base_rate,
                                error) &&
           read_rate(fleet, base, &device->base_rate, error) &&
           read_jobs(fleet, name, device, error);
}

/* Devices with no parameters of their own are all of one kind, which keeps the sums short. */
static bool find_kind(Fleet *fleet, const char *name, guint *kind, GError **error) {
    const bool is_known = name != NULL && parameters_know(fleet->question->parameters, name);
    g_autofree char *key = text_key(is_known ? name : "");
    const guint *found = g_hash_table_lookup(fleet->kind_by_name, key);
    *kind = found != NULL ? *found : fleet->kinds->len;
    if (found != NULL) {
        return true;
    }
    g_hash_table_insert(fleet->kind_by_name, g_steal_pointer(&key), g_memdup2(kind, sizeof *kind));
    return add_kind(fleet, name, error);
}

static bool read_devices(Fleet *fleet, const BlockSystem *system, guint *kind_of_part,
                         GError **error) {
    const bool has_file = options_find(fleet->question->options, "components") != NULL;
    system_mention(system, fleet->question->parameters);
    for (guint i = 0; i < system->diagram->part_count; i++) {
        const char *name =
            system->option != NULL ? structure_part(system->structure, i)->name : NULL;
        if (!find_kind(fleet, name, &kind_of_part[i], error)) {
            return has_file && system_blame(system, i, error);
        }
    }
    return true;
}

static bool find_survival(void *model, const double *hours, guint count, Chance *chances,
                          GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < count; i++) {
        ok = stress_survival(model, hours[i], &chances[i], error);
    }
    return ok;
}

static bool add_results(const Question *question, const Workload *workload, ModelAnswer *answer,
                        GError **error) {
    g_autoptr(StressModel) model = stress_new(workload, error);
    if (model == NULL) {
        return option_blame(options_find(question->options, "shared-arrivals"), error);
    }
    const double mttf = lifetime_mean(model);
    answer_add_detail(answer, "device_count", "Devices", FORM_COUNT, workload->diagram->part_count);
    answer_add_result(answer, "mttf_hours", "Mean time to failure", FORM_HOURS, mttf);
    answer->lead = "mttf_hours";
    if (isinf(mttf)) {
        notices_add(
            answer->notices, SEVERITY_NOTE, "may_never_fail",
            "the rates end at 0, so the system may never fail, and has no mean time to it.");
    } else if (isnan(mttf)) {
        notices_add(answer->notices, SEVERITY_WARNING, "mttf_unknown",
                    "the mean time to failure is past the limit of work, or the rates repeat with "
                    "different periods; the survival is not affected.");
    }
    const Curves curves = {.up = {"survival", "Survival", FORM_PERCENT, IS_RESULT},
                           .down = {"failure", "Chance of failure", FORM_PROBABILITY, IS_RESULT},
                           .natural_span = 3 * mttf,
                           .evaluate = find_survival,
                           .model = model};
    return curves_add(question, &curves, answer, error);
}

static bool evaluate(const Question *question, ModelAnswer *answer, GError **error) {
    const Options *options = question->options;
    const Given period = given_option(options, "rate-period");
    g_autoptr(GArray) kinds = g_array_new(FALSE, TRUE, sizeof(Device));
    g_array_set_clear_func(kinds, clear_device);
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(Rate) shared = NULL;
    g_auto(BlockSystem) system = {0};
    Fleet fleet = {.question = question, .kinds = kinds, .kind_by_name = names};
    if ((period.text != NULL && !given_hours(period, ABOVE_ZERO, &fleet.period, error)) ||
        !read_rate(&fleet, given_option(options, "shared-arrivals"), &shared, error) ||
        !system_read(options, &system, error)) {
        return false;
    }
    fleet.shared_arrivals = shared;
    g_autofree guint *kind_of_part = g_new0(guint, system.diagram->part_count);
    if (!read_devices(&fleet, &system, kind_of_part, error)) {
        return false;
    }
    g_autofree char *written =
        text_shorten(system.option != NULL ? system.option->text : "one device", LONGEST_TITLE);
    answer_set_title(answer, "Survival under load of %s", written);
    const Workload workload = {system.diagram, &g_array_index(kinds, Device, 0), kinds->len,
                               kind_of_part, shared};
    return add_results(question, &workload, answer, error);
}

const Model MODEL_STRESS = {
    {.name = "model stress",
     .operands = "",
     .uses = FOR_STRESS | FOR_MODEL_OUTPUT,
     .summary = "Survival of devices that their workload wears on",
     .description =
         "Jobs arrive at random, and each adds to its device's hazard while it is served. "
         "Gives the chance that a device, or a system of them, lasts to a time with no "
         "repair, and the mean time to failure. A shared stream is limited to 12 unlike "
         "devices, and to about 26 like ones in parallel.",
     .examples =
         "  outscore model stress --base-rate 0.01 --arrivals 2 --service exp:1.5 \\\n"
         "      --stress 0.02:0.7,0.3:0.3 --time 1 --time 5\n"
         "  outscore model stress --system 'parallel(a,b)' --base-rate 0.001 --stress 0.01 \\\n"
         "      --shared-arrivals day.csv --rate-period 1d --service lognormal:10min,20min\n"},
    evaluate};
