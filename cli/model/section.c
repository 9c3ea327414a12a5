#include "cli/model/section.h"

#include "cli/model/sweep.h"
#include "core/number.h"
#include "core/text.h"
#include "report/score/build.h"

#include <string.h>

static void clear_section(gpointer data) {
    ModelSection *section = data;
    g_free(section->name);
    g_ptr_array_unref(section->options);
}

GArray *model_sections_new(void) {
    GArray *sections = g_array_new(FALSE, FALSE, sizeof(ModelSection));
    g_array_set_clear_func(sections, clear_section);
    return sections;
}

bool model_sections_open(GArray *sections, const char *heading, GError **error) {
    const size_t length = strcspn(heading, " \t");
    g_autofree char *word = g_ascii_strdown(heading, (gssize)length);
    const Model *model = model_find(word);
    const char *rest = heading + length + strspn(heading + length, " \t");
    g_autofree char *name = text_printable(rest[0] != '\0' ? rest : word);
    if (model == NULL) {
        return error_set(error, ERROR_USAGE, "'%s' is no model; write [model %s NAME]", word,
                         MODEL_NAMES);
    }
    for (guint i = 0; i < sections->len; i++) {
        const ModelSection *other = &g_array_index(sections, ModelSection, i);
        if (other->model == model && strcmp(other->name, name) == 0) {
            return error_set(error, ERROR_USAGE, "each section needs a name of its own");
        }
    }
    const ModelSection section = {model, g_steal_pointer(&name), options_new()};
    g_array_append_val(sections, section);
    return true;
}

OptionUse model_section_uses(const ModelSection *section) {
    return section->model->command.uses & ~(OptionUse)FOR_MODEL_OUTPUT;
}

const char *model_section_path_in(const OptionSpec *spec, const char *value) {
    static const char SAMPLE[] = "sample:";
    double rate = 0;
    if (strcmp(spec->name, "service") == 0 &&
        g_ascii_strncasecmp(value, SAMPLE, strlen(SAMPLE)) == 0) {
        return value + strlen(SAMPLE) + strspn(value + strlen(SAMPLE), " \t");
    }
    const bool is_rate = text_is_one_of(spec->name, "base-rate|arrivals|shared-arrivals");
    return is_rate && !number_parse(value, DECIMAL_POINT, &rate) ? value : NULL;
}

void model_sections_evaluate(const GArray *sections, Db *db, Result *result) {
    /* Nobody is watching at night, so a site that has gone must not turn into an average one. */
    const ModelContext context = {.fits.needs_known_names = true, .wants_chart = true};
    for (guint i = 0; i < sections->len; i++) {
        const ModelSection *section = &g_array_index(sections, ModelSection, i);
        g_autoptr(GError) error = NULL;
        g_autoptr(FittedModel) fits =
            fitted_model_new(db, result, section->model, section->options, &error);
        ModelAnswer *answer =
            fits != NULL ? sweep_evaluate(section->model, section->options, fits, context, &error)
                         : NULL;
        build_add_scenario(result, (Scenario){section->name, command_word(&section->model->command),
                                              answer, error != NULL ? error->message : NULL});
    }
}
