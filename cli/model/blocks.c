#include "model/blocks/blocks.h"
#include "cli/model/curves.h"
#include "cli/options/values.h"
#include "cli/parameters/system.h"
#include "core/number.h"
#include "core/text.h"
#include "model/blocks/minimal_sets.h"

enum { DEFAULT_SETS = 1000, MOST_SETS = 100000, LONGEST_TITLE = 60, MOST_DOUBLINGS = 60 };

typedef struct {
    const BlockSystem *system;
    guint count;
    double *mtbfs;
    Chance *availabilities;
} Blocks;

static bool read_parts(const Question *question, const Blocks *blocks, GError **error) {
    system_mention(blocks->system, question->parameters);
    for (guint i = 0; i < blocks->count; i++) {
        double mttr = 0;
        const Wanted wanted = {PARAMETER_MTBF, "mtbf",
                               structure_part(blocks->system->structure, i)->name, NULL};
        if (!parameters_repairable(question->parameters, wanted, "mttr", &blocks->mtbfs[i], &mttr,
                                   error)) {
            return system_blame(blocks->system, i, error);
        }
        blocks->availabilities[i] = chance_of_repairable(blocks->mtbfs[i], mttr);
    }
    return true;
}

static Chance reliability_at(const Blocks *blocks, double hours) {
    g_autofree Chance *parts = g_new(Chance, blocks->count);
    for (guint i = 0; i < blocks->count; i++) {
        parts[i] = chance_of_hazard(hours / blocks->mtbfs[i]);
    }
    return blocks_chance(blocks->system->diagram, parts);
}

static bool find_reliability(void *blocks, const double *hours, guint count, Chance *chances,
                             G_GNUC_UNUSED GError **error) {
    for (guint i = 0; i < count; i++) {
        chances[i] = reliability_at(blocks, hours[i]);
    }
    return true;
}

/* About when nine systems in ten have failed; NaN if that never comes. */
static double natural_span(const Blocks *blocks) {
    double rate = 0;
    for (guint i = 0; i < blocks->count; i++) {
        rate += 1 / blocks->mtbfs[i];
    }
    for (int i = 0; rate > 0 && i < MOST_DOUBLINGS; i++) {
        if (reliability_at(blocks, ldexp(1 / rate, i)).up < 0.1) {
            return ldexp(1 / rate, i);
        }
    }
    return NAN;
}

typedef struct {
    guint part;
    double birnbaum;
    double criticality;
} Importance;

/* In single precision, so that rounding does not shuffle like components. */
static float rank_of(gconstpointer importance) {
    return (float)fmax(((const Importance *)importance)->criticality, -1);
}

static int most_critical_first(gconstpointer a, gconstpointer b) {
    return (rank_of(a) < rank_of(b)) - (rank_of(a) > rank_of(b));
}

static void add_importance(const Blocks *blocks, Chance whole, ModelAnswer *answer) {
    static const Heading COLUMNS[] = {{"component", "Component", FORM_TEXT, IS_DETAIL},
                                      {"availability", "Availability", FORM_PERCENT, IS_DETAIL},
                                      {"birnbaum", "Birnbaum", FORM_PROBABILITY, IS_DETAIL},
                                      {"criticality", "Criticality", FORM_PROBABILITY, IS_DETAIL}};
    g_autofree double *birnbaum = g_new0(double, blocks->count);
    blocks_importance(blocks->system->diagram, blocks->availabilities, birnbaum);
    g_autoptr(GArray) ranking = g_array_new(FALSE, FALSE, sizeof(Importance));
    for (guint i = 0; i < blocks->count; i++) {
        const double share = birnbaum[i] * blocks->availabilities[i].down;
        /* Rounding must not make a part that is always critical seem to fall short of that. */
        const double criticality = whole.down > 0 ? share / whole.down : NAN;
        const Importance entry = {i, birnbaum[i], criticality > 1 - 1e-14 ? 1 : criticality};
        g_array_append_val(ranking, entry);
    }
    g_array_sort(ranking, most_critical_first);
    AnswerTable *table = answer_add_table(answer, "importance", "Importance, most critical first",
                                          COLUMNS, G_N_ELEMENTS(COLUMNS));
    for (guint i = 0; i < ranking->len; i++) {
        const Importance *entry = &g_array_index(ranking, Importance, i);
        answer_put_text(table, structure_part(blocks->system->structure, entry->part)->label);
        answer_put_number(table, blocks->availabilities[entry->part].up);
        answer_put_number(table, entry->birnbaum);
        answer_put_number(table, entry->criticality);
    }
}

typedef struct {
    SetKind kind;
    const char *key;
    const char *count_key;
    const char *capped_key;
    const char *title;
} SetWords;

static const SetWords SET_WORDS[] = {
    {SETS_OF_CUTS, "cut_sets", "cut_set_count", "cut_sets_capped", "Minimal cut sets"},
    {SETS_OF_PATHS, "path_sets", "path_set_count", "path_sets_capped", "Minimal path sets"}};

static void add_sets(const BlockSystem *system, const SetWords *words, guint most,
                     ModelAnswer *answer) {
    double total = 0;
    g_autoptr(GPtrArray) sets = minimal_sets(system->diagram, words->kind, most, &total);
    AnswerTable *table =
        answer_add_table(answer, words->key, words->title,
                         &(Heading){"components", "Components", FORM_NAMES, IS_DETAIL}, 1);
    for (guint i = 0; i < sets->len; i++) {
        const GArray *set = g_ptr_array_index(sets, i);
        g_autofree const char **names = g_new(const char *, set->len);
        for (guint k = 0; k < set->len; k++) {
            names[k] = structure_part(system->structure, g_array_index(set, guint, k))->label;
        }
        answer_put_names(table, names, set->len);
    }
    answer_add_detail(answer, words->count_key, words->title, FORM_COUNT, total);
    answer_add_detail(answer, words->capped_key, NULL, FORM_FLAG, total != sets->len);
    if (total != sets->len) {
        notices_add(answer->notices, SEVERITY_NOTE, words->capped_key,
                    "%s are capped at the smallest %s; the other figures are exact.", words->title,
                    number_count(sets->len).text);
    }
}

static bool evaluate(const Question *question, ModelAnswer *answer, GError **error) {
    g_auto(BlockSystem) system = {0};
    guint most_sets = DEFAULT_SETS;
    if (!value_size(question->options, "max-sets", 0, MOST_SETS, &most_sets, error) ||
        !system_read(question->options, &system, error)) {
        return false;
    }
    if (system.option == NULL) {
        return error_set(error, ERROR_USAGE, "--system or --paths is needed");
    }
    const guint count = system.diagram->part_count;
    g_autofree double *mtbfs = g_new0(double, count);
    g_autofree Chance *availabilities = g_new0(Chance, count);
    Blocks blocks = {&system, count, mtbfs, availabilities};
    if (!read_parts(question, &blocks, error)) {
        return false;
    }
    const Chance whole = blocks_chance(system.diagram, availabilities);
    g_autofree char *written = text_shorten(system.option->text, LONGEST_TITLE);
    answer_set_title(answer, "Block diagram %s", written);
    answer_add_detail(answer, "component_count", "Components", FORM_COUNT, count);
    answer_add_result(answer, "availability", "Availability", FORM_PERCENT, whole.up);
    answer_add_result(answer, "unavailability", "Unavailability", FORM_PROBABILITY, whole.down);
    answer->lead = "unavailability";
    if (!question->is_brief) {
        add_importance(&blocks, whole, answer);
    }
    for (size_t i = 0; !question->is_brief && i < G_N_ELEMENTS(SET_WORDS); i++) {
        add_sets(&system, &SET_WORDS[i], most_sets, answer);
    }
    const Curves curves = {
        .up = {"reliability", "Reliability, with no repair", FORM_PERCENT, IS_RESULT},
        .down = {"unreliability", "Unreliability", FORM_PROBABILITY, IS_RESULT},
        .natural_span = natural_span(&blocks),
        .evaluate = find_reliability,
        .model = &blocks};
    return curves_add(question, &curves, answer, error);
}

const Model MODEL_BLOCKS = {
    {.name = "model blocks",
     .operands = "",
     .uses = FOR_BLOCKS | FOR_MODEL_OUTPUT,
     .summary = "Series, parallel and k-of-n diagrams of components",
     .description = "The exact availability of a block diagram, with its minimal path and cut sets "
                    "and each component's importance. Components fail and are repaired "
                    "independently, each by its own crew. Reliability is the chance of lasting to "
                    "a time with no repair.",
     .examples =
         "  outscore model blocks --system 'series(40*parallel(2*node))' --component "
         "node=4368/332\n"
         "  outscore model blocks --paths 'a,d;b,e;a,c,e;b,c,d' --mtbf 1000 --mttr 8 --time 30d\n"
         "  outscore model blocks --system 'kofn(2,north,south,east)' --components "
         "parameters.csv\n"},
    evaluate};
