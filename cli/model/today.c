#include "cli/model/today.h"

#include "core/text.h"
#include "report/answer/pairing.h"

#define CHANGES                                                                                    \
    "mtbf|mttr|mttf|mttr-ratio|mttf1|mttr1|mttf2|mttr2|component|components|base-rate|arrivals|"   \
    "shared-arrivals|service|stress|require-reliability|require-unavailability"
#define OF_NETWORK "links|gateway"
#define OF_DESIGN "system|paths|n|k|links|crews"

/* One device, in the words of each model that builds a design from them. */
static bool ask_for_one(const Model *model, Options *options) {
    static const char *const WORDS[][2] = {{"system", "site"}, {"n", "1"}, {"k", "1"}};
    bool ok = true;
    options_remove(options, "like");
    for (size_t i = 0; ok && i < G_N_ELEMENTS(WORDS); i++) {
        const OptionSpec *spec = option_spec_find(WORDS[i][0], model->command.uses);
        ok = spec == NULL || options_add(options, spec, WORDS[i][1], spec->name, NULL);
    }
    return ok;
}

/* NULL if there is nothing to undo, or if a loss's mean may be in the unit of a file. */
static Options *undo_changes(const Model *model, const Options *options, bool is_of_one_site) {
    if (model == &MODEL_LOSS && options_find(options, "components") != NULL) {
        return NULL;
    }
    const char *also = model == &MODEL_NETWORK ? OF_NETWORK : is_of_one_site ? OF_DESIGN : CHANGES;
    g_autoptr(Options) kept = options_new();
    options_overlay(kept, options);
    for (guint i = 0; i < options->len; i++) {
        const char *name = options_at(options, i)->spec->name;
        if (text_is_one_of(name, CHANGES) || text_is_one_of(name, also)) {
            options_remove(kept, name);
        }
    }
    return kept->len < options->len && (!is_of_one_site || ask_for_one(model, kept))
               ? g_steal_pointer(&kept)
               : NULL;
}

static void add_companions(ModelAnswer *answer, const ModelAnswer *today) {
    g_autoptr(GArray) cells = pairing_cells(answer);
    g_autofree double *values = pairing_values(answer, cells, today);
    for (guint i = 0; i < cells->len; i++) {
        const ResultCell *cell = &g_array_index(cells, ResultCell, i);
        const AnswerColumn *figure = answer_find(today->figures, cell->column->heading.key);
        /* A figure that today's answer doesn't show means nothing for it. */
        if (cell->table != answer->figures || (figure != NULL && figure->heading.label != NULL)) {
            answer_cell(answer_need_companion(cell->table, cell->column, IS_TODAY), cell->row)
                ->number = values[i];
        }
    }
}

void today_add(const Model *model, const Options *options, ModelContext context,
               ModelAnswer *answer) {
    const Fits fits = context.fits;
    const bool is_of_one_site = fits.lone != NULL;
    g_autoptr(Options) unchanged = undo_changes(model, options, is_of_one_site);
    context = model_context_again(context, answer);
    if (is_of_one_site) {
        context.fits = (Fits){.subject = fits.lone, .lone = fits.lone, .metric = fits.metric};
    }
    g_autoptr(ModelAnswer) today =
        unchanged != NULL ? model_evaluate(model, unchanged, context, NULL) : NULL;
    if (today == NULL) {
        return;
    }
    add_companions(answer, today);
    if (is_of_one_site) {
        notices_add(answer->notices, SEVERITY_NOTE, "today",
                    "today is the outlook of %s by itself%s.", fits.lone_phrase,
                    answer_find(answer->figures, "loss") != NULL
                        ? ", and the loss leaves out any sites behind it"
                        : "");
    } else {
        notices_add(answer->notices, SEVERITY_NOTE, "today",
                    "today is the outlook with nothing changed.");
    }
}
