#include "cli/parameters/parameters.h"

#include "cli/parameters/parameter_file.h"
#include "core/text.h"

#include <string.h>

/* The name, and then each Parameter. */
static const char *const COLUMNS[] = {"name",       "mtbf",     "mttr",     "mean",
                                      "base_rate",  "arrivals", "service",  "stress",
                                      "full_share", "own_mtbf", "own_mttr", NULL};

typedef struct {
    const char *name;
    Given values[PARAMETER_COUNT];
    bool is_typed;
    bool is_own; /* its MTBF and MTTR are from the own_ columns */
    bool is_used;
} Component;

struct Parameters {
    const Options *options;
    Fits fits;
    ParameterFile *file;
    GHashTable *components; /* by text_key */
    GStringChunk *texts;
    GHashTable *defaulted; /* the keys of names that had no parameters of their own */
    Tally defaulted_names;
    GHashTable *contested; /* the typed options for which a site had a fitted value too */
    bool has_used_site;
    bool has_used_subject;
    bool has_lent_subject; /* to a named component */
};

static gpointer look_up(GHashTable *table, const char *name) {
    g_autofree char *key = name != NULL ? text_key(name) : NULL;
    return key != NULL && table != NULL ? g_hash_table_lookup(table, key) : NULL;
}

/* A typed component replaces a row of the file. */
static bool add_component(Parameters *parameters, Given name, Component component, GError **error) {
    const Component *earlier = look_up(parameters->components, name.text);
    if (name.text[0] == '\0') {
        return given_refuse(name, "a name", error);
    }
    if (earlier != NULL && earlier->is_typed == component.is_typed) {
        return error_set(error, (gint)name.code, "%s: '%s' is given twice", name.origin, name.text);
    }
    component.name = name.text;
    g_hash_table_insert(parameters->components, text_key(name.text),
                        g_memdup2(&component, sizeof component));
    return true;
}

static bool read_file(Parameters *parameters, const char *path, bool takes_own, GError **error) {
    parameters->file = parameter_file_read(path, COLUMNS, 1, error);
    bool ok = parameters->file != NULL;
    for (guint row = 0; ok && row < parameter_file_rows(parameters->file); row++) {
        Component component = {0};
        for (guint i = 0; i < PARAMETER_COUNT; i++) {
            const Given cell = parameter_file_cell(parameters->file, row, i + 1);
            component.values[i] = given_piece(cell, cell.text[0] != '\0' ? cell.text : NULL);
        }
        component.is_own = takes_own && component.values[PARAMETER_OWN_MTBF].text != NULL;
        if (component.is_own) {
            component.values[PARAMETER_MTBF] = component.values[PARAMETER_OWN_MTBF];
            component.values[PARAMETER_MTTR] = component.values[PARAMETER_OWN_MTTR];
        }
        ok = add_component(parameters, parameter_file_cell(parameters->file, row, 0), component,
                           error);
    }
    return ok;
}

static bool parse_number(Given given, Wanted wanted, double *value, GError **error) {
    if (wanted.parameter == PARAMETER_MEAN) {
        return given_number(given, FROM_ZERO, value, error);
    }
    if (wanted.parameter == PARAMETER_MTBF && wanted.name != NULL &&
        text_is_one_of(given.text, "none")) {
        *value = INFINITY;
        return true;
    }
    return given_hours(given, wanted.parameter == PARAMETER_MTBF ? ABOVE_ZERO : FROM_ZERO, value,
                       error);
}

static bool read_typed(Parameters *parameters, Given given, GError **error) {
    char *name = g_string_chunk_insert(parameters->texts, given.text);
    char *mtbf = strrchr(name, '=');
    char *mttr = mtbf != NULL ? strchr(mtbf, '/') : NULL;
    if (mtbf == NULL || (mttr == NULL && !text_is_one_of(mtbf + 1, "none"))) {
        return given_refuse(given, "NAME=MTBF/MTTR, such as router=4368/8h", error);
    }
    *mtbf++ = '\0';
    if (mttr != NULL) {
        *mttr++ = '\0';
    }
    g_autofree char *origin = g_strdup_printf("%s %s", given.origin, g_strstrip(name));
    Given place = given;
    place.origin = g_string_chunk_insert(parameters->texts, origin);
    const Component component = {.values = {given_piece(place, g_strstrip(mtbf)),
                                            given_piece(place, mttr ? g_strstrip(mttr) : "0")},
                                 .is_typed = true};
    double hours = 0;
    return parse_number(component.values[PARAMETER_MTBF], (Wanted){.name = name}, &hours, error) &&
           given_hours(component.values[PARAMETER_MTTR], FROM_ZERO, &hours, error) &&
           add_component(parameters, given_piece(given, name), component, error);
}

bool parameters_know(const Parameters *parameters, const char *name) {
    return look_up(parameters->components, name) != NULL ||
           look_up(parameters->fits.by_name, name) != NULL;
}

bool parameters_has_closed(const Parameters *parameters, const char *name) {
    const Fitted *fitted = look_up(parameters->fits.by_name, name);
    return fitted != NULL && fitted->has_closed;
}

bool parameters_are_fitted(const Parameters *parameters) {
    return parameters->has_used_site || parameters->has_used_subject;
}

Parameters *parameters_new(const Options *options, Fits fits, bool takes_own, GError **error) {
    g_autoptr(Parameters) parameters = g_new(Parameters, 1);
    *parameters =
        (Parameters){.options = options,
                     .fits = fits,
                     .components = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                     .texts = g_string_chunk_new(256),
                     .defaulted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                     .contested = g_hash_table_new(NULL, NULL)};
    const char *path = options_text(options, "components", NULL);
    bool ok = path == NULL || read_file(parameters, path, takes_own, error);
    for (guint i = 0; ok && i < options->len; i++) {
        const Option *option = options_at(options, i);
        ok = !option_is(option, "component") ||
             read_typed(parameters, given_of_option(option), error);
    }
    for (guint i = 0; ok && i < options->len; i++) {
        const Option *option = options_at(options, i);
        ok =
            !text_is_one_of(option->spec->name, "like|like2") ||
            parameters_know(parameters, option->text) ||
            given_refuse(given_of_option(option),
                         fits.by_name != NULL ? "a site of the last fit, nor a name in --components"
                                              : "a name in --components",
                         error);
    }
    return ok ? g_steal_pointer(&parameters) : NULL;
}

void parameters_free(Parameters *parameters) {
    if (parameters != NULL) {
        parameter_file_free(parameters->file);
        g_hash_table_unref(parameters->components);
        g_string_chunk_free(parameters->texts);
        g_hash_table_unref(parameters->defaulted);
        g_hash_table_unref(parameters->contested);
        g_free(parameters);
    }
}

/* Text or a fit, and the parameter that it is: a base rate may be found as an MTBF. */
typedef struct {
    Parameter parameter;
    Given given;
    const Fitted *fitted;
} Found;

static bool is_found(Found found) {
    return found.given.text != NULL || found.fitted != NULL;
}

static double fitted_number(const Fitted *fitted, Parameter parameter) {
    const double numbers[] = {fitted->mtbf_hours, fitted->mttr_hours, fitted->mean};
    return parameter < G_N_ELEMENTS(numbers) ? numbers[parameter] : NAN;
}

static Found find_fitted(const Fitted *fitted, Parameter parameter) {
    if (fitted != NULL && parameter == PARAMETER_BASE_RATE) {
        if (fitted->profile != NULL) {
            return (Found){.parameter = parameter, .fitted = fitted};
        }
        parameter = PARAMETER_MTBF;
    }
    const bool is_known = fitted != NULL && !isnan(fitted_number(fitted, parameter));
    return (Found){.parameter = parameter, .fitted = is_known ? fitted : NULL};
}

static Found find_named(Parameters *parameters, const char *name, Parameter parameter) {
    Component *component = look_up(parameters->components, name);
    if (component != NULL) {
        component->is_used = true;
        const bool is_by_mtbf =
            parameter == PARAMETER_BASE_RATE && component->values[parameter].text == NULL;
        const Parameter column = is_by_mtbf ? PARAMETER_MTBF : parameter;
        if (component->values[column].text != NULL) {
            return (Found){column, component->values[column], NULL};
        }
    }
    return find_fitted(look_up(parameters->fits.by_name, name), parameter);
}

void parameters_mention(Parameters *parameters, const char *name) {
    if (name != NULL && !parameters_know(parameters, name) &&
        g_hash_table_add(parameters->defaulted, text_key(name))) {
        tally_add(&parameters->defaulted_names, name);
    }
}

static bool typed_is_for_all(const Parameters *parameters) {
    return parameters->defaulted_names.count == 0;
}

static Found find(Parameters *parameters, Wanted wanted) {
    const Options *options = parameters->options;
    const char *like = options_text(options, "like", NULL);
    like = wanted.like != NULL ? options_text(options, wanted.like, like) : like;
    parameters_mention(parameters, wanted.name);
    Found found = find_named(parameters, wanted.name, wanted.parameter);
    const Option *typed = options_find(options, wanted.option);
    const bool is_contested = typed != NULL && found.fitted != NULL;
    parameters->has_used_site |= found.fitted != NULL;
    if (is_contested) {
        g_hash_table_add(parameters->contested, (gpointer)typed);
    }
    if (!is_found(found) || (is_contested && typed_is_for_all(parameters))) {
        found = (Found){wanted.parameter, given_of_option(typed), NULL};
    }
    if (!is_found(found)) {
        found = find_named(parameters, like, wanted.parameter);
    }
    if (!is_found(found)) {
        found = find_fitted(parameters->fits.subject, wanted.parameter);
        parameters->has_used_subject |= is_found(found);
        parameters->has_lent_subject |= is_found(found) && wanted.name != NULL;
    }
    return found;
}

static bool fail_to_find(const Parameters *parameters, Wanted wanted, GError **error) {
    const char *column = COLUMNS[wanted.parameter + 1];
    const Component *component = look_up(parameters->components, wanted.name);
    if (parameters->fits.by_name != NULL && parameters->file == NULL && component == NULL) {
        return error_set(error, ERROR_USAGE, "--%s is needed: the last fit %s", wanted.option,
                         wanted.parameter == PARAMETER_MEAN
                             ? "has no traffic for this"
                             : "saw no failure or no repair, so it has no outlook");
    }
    if (wanted.name == NULL) {
        return error_set(error, ERROR_USAGE,
                         "--%s is needed, or a row of --components that has %s, chosen by --like",
                         wanted.option, column);
    }
    if (component != NULL) {
        return error_set(error, ERROR_INPUT, "%s: '%s' has no value here, and there is no --%s",
                         component->values[wanted.parameter].origin, wanted.name, wanted.option);
    }
    return error_set(
        error, ERROR_USAGE, "'%s' has no %s; name it in %s--components, or give --%s for all such",
        wanted.name, column,
        wanted.parameter <= PARAMETER_MTTR ? "--component NAME=MTBF/MTTR or " : "", wanted.option);
}

static double doubt_factor(const Fitted *fitted, Parameter parameter) {
    Doubt *doubt = (guint)parameter < FITTED_DOUBTS ? fitted->doubts[parameter] : NULL;
    if (doubt == NULL) {
        return 1;
    }
    doubt->is_used = true;
    return exp(doubt->shift);
}

static bool read_found(Found found, Wanted wanted, double *value, GError **error) {
    wanted.parameter = found.parameter;
    if (found.fitted == NULL) {
        return parse_number(found.given, wanted, value, error);
    }
    *value =
        fitted_number(found.fitted, found.parameter) * doubt_factor(found.fitted, found.parameter);
    const bool is_mtbf = found.parameter == PARAMETER_MTBF;
    /* A site all of whose failures were symptoms has an infinite MTBF of its own. */
    const bool may_be_infinite = is_mtbf && wanted.name != NULL;
    return ((isfinite(*value) || may_be_infinite) && (is_mtbf ? *value > 0 : *value >= 0)) ||
           error_set(error, ERROR_USAGE, "the fitted %s is out of range; give --%s",
                     COLUMNS[found.parameter + 1], wanted.option);
}

bool parameters_number(Parameters *parameters, Wanted wanted, double *value, double *depth,
                       GError **error) {
    const Found found = find(parameters, wanted);
    if (found.fitted != NULL && depth != NULL) {
        *depth = fmin(1, found.fitted->mean_depth);
    }
    return is_found(found) ? read_found(found, wanted, value, error)
                           : fail_to_find(parameters, wanted, error);
}

bool parameters_repairable(Parameters *parameters, Wanted wanted, const char *mttr_option,
                           double *mtbf, double *mttr, GError **error) {
    const Wanted repair = {PARAMETER_MTTR, mttr_option, wanted.name, wanted.like};
    Outlook unit = {.mean_depth = 1};
    const bool ok =
        parameters_number(parameters, wanted, &unit.mtbf_hours, &unit.mean_depth, error) &&
        (isinf(unit.mtbf_hours) ||
         parameters_number(parameters, repair, &unit.mttr_hours, &unit.mean_depth, error));
    unit = outlook_as_full_outages(unit);
    *mtbf = unit.mtbf_hours;
    *mttr = unit.mttr_hours;
    return ok;
}

bool parameters_full_share(Parameters *parameters, const char *name, double *share,
                           GError **error) {
    const Component *component = look_up(parameters->components, name);
    const Fitted *fitted = look_up(parameters->fits.by_name, name);
    *share =
        component == NULL && fitted != NULL && options_find(parameters->options, "mtbf") == NULL
            ? fitted->full_share
            : 1;
    if (component == NULL || component->values[PARAMETER_FULL_SHARE].text == NULL) {
        return true;
    }
    const Given given = component->values[PARAMETER_FULL_SHARE];
    return given_number(given, FROM_ZERO, share, error) &&
           (*share <= 1 || given_refuse(given, "between 0 and 1", error));
}

Given parameters_text(Parameters *parameters, Wanted wanted) {
    return find(parameters, wanted).given;
}

bool parameters_base_rate(Parameters *parameters, const char *name, Given *text, Rate **rate,
                          GError **error) {
    const Wanted wanted = {PARAMETER_BASE_RATE, "base-rate", name, NULL};
    const Found found = find(parameters, wanted);
    double mtbf = 0;
    *text = (Given){0};
    *rate = NULL;
    if (!is_found(found)) {
        return fail_to_find(parameters, wanted, error);
    }
    if (found.parameter == PARAMETER_MTBF) {
        *rate = read_found(found, wanted, &mtbf, error) ? rate_constant(1 / mtbf) : NULL;
    } else if (found.fitted != NULL) {
        const Fitted *fitted = found.fitted;
        const double factor = doubt_factor(fitted, PARAMETER_MTBF);
        *rate = rate_weekly(fitted->profile, fitted->base / factor, fitted->slope / factor);
    } else {
        *text = found.given;
    }
    return *rate != NULL || text->text != NULL;
}

bool parameters_check_names(const Parameters *parameters, GError **error) {
    const Fits *fits = &parameters->fits;
    if (!fits->is_default || !parameters->has_lent_subject ||
        parameters->defaulted_names.count == 0 ||
        !(parameters->has_used_site || fits->needs_known_names)) {
        return true;
    }
    g_autofree char *names = tally_describe(&parameters->defaulted_names, "name", "names");
    return error_set(error, ERROR_USAGE,
                     "the last fit has no site for %s; check the spelling, or give parameters for "
                     "what is not a site, such as by --site or --group",
                     names);
}

static void tell_of_fits(const Parameters *parameters, Notices *notices) {
    const char *subject = parameters->fits.subject_phrase;
    const bool is_lent = parameters->has_lent_subject && parameters->defaulted_names.count > 0;
    if (subject != NULL && is_lent) {
        g_autofree char *names = tally_describe(&parameters->defaulted_names, "name", "names");
        notices_add(notices, SEVERITY_WARNING, "unknown_sites",
                    "the last fit has no site for %s, so the outlook of %s stands in.", names,
                    subject);
    } else if (subject != NULL && parameters->has_used_subject) {
        notices_add(notices, SEVERITY_NOTE, "fitted_parameters",
                    "what is not given comes from the outlook of %s.", subject);
    }
    for (guint i = 0; i < parameters->options->len; i++) {
        const Option *option = options_at(parameters->options, i);
        if (g_hash_table_contains(parameters->contested, option)) {
            const bool is_for_all = typed_is_for_all(parameters);
            notices_add(
                notices, is_for_all ? SEVERITY_NOTE : SEVERITY_WARNING, "typed_parameter",
                "--%s %s.", option->spec->name,
                is_for_all
                    ? "replaces each site's fitted value"
                    : "is for the names that are not sites; the sites keep their fitted values");
        } else if (text_is_one_of(option->spec->name, "site|group") &&
                   !parameters->has_used_subject) {
            notices_add(notices, SEVERITY_WARNING, "unused_option",
                        "--%s changed nothing: it is only for what has no parameters of its own.",
                        option->spec->name);
        }
    }
}

void parameters_warn_unused(const Parameters *parameters, Notices *notices) {
    tell_of_fits(parameters, notices);
    Tally unused = {0};
    guint used = 0;
    bool has_own = false;
    GHashTableIter components;
    g_hash_table_iter_init(&components, parameters->components);
    for (gpointer value = NULL; g_hash_table_iter_next(&components, NULL, &value);) {
        const Component *component = value;
        used += component->is_used ? 1 : 0;
        has_own |= component->is_used && component->is_own;
        if (component->is_typed && !component->is_used) {
            tally_add(&unused, component->name);
        }
    }
    if (has_own) {
        notices_add(notices, SEVERITY_NOTE, "symptoms",
                    "own_mtbf and own_mttr of --components are used, not mtbf and mttr. They leave "
                    "out failures upstream and of links, which count only as parts of the model.");
    }
    if (unused.count > 0) {
        g_autofree char *names = tally_describe(&unused, "component", "components");
        notices_add(notices, SEVERITY_WARNING, "unused_components",
                    "the model has no place for %s; check the spelling.", names);
    }
    if (parameters->file != NULL && parameters->defaulted_names.count > 0) {
        g_autofree char *names = tally_describe(&parameters->defaulted_names, "name", "names");
        notices_add(notices, SEVERITY_WARNING, "default_parameters",
                    "--components has no row for %s, so the common parameters stand in.", names);
    } else if (parameters->file != NULL && used == 0) {
        notices_add(notices, SEVERITY_WARNING, "unused_file",
                    "nothing in --components was used; --like NAME chooses a row.");
    }
}
