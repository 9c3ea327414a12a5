#include "model/markov/survivability.h"
#include "cli/model/curves.h"
#include "cli/options/values.h"
#include "core/text.h"

static bool read_size(const Options *options, const char *name, guint least, guint most,
                      guint *count, GError **error) {
    return options_require(options, name, error) &&
           value_size(options, name, least, most, count, error);
}

static bool read_tier(const Question *question, const char *mttf, const char *mttr,
                      const char *like, Tier *tier, GError **error) {
    return parameters_repairable(question->parameters, (Wanted){PARAMETER_MTBF, mttf, NULL, like},
                                 mttr, &tier->mttf, &tier->mttr, error) &&
           (tier->mttr > 0 || error_set(error, ERROR_USAGE, "--%s: must be above 0", mttr));
}

static bool read_choice(const Options *options, const char *name, const char *usual,
                        const char *other, bool *is_other, GError **error) {
    const char *text = options_text(options, name, usual);
    g_autofree char *choices = g_strdup_printf("%s or %s", usual, other);
    *is_other = text_is_one_of(text, other);
    return *is_other || text_is_one_of(text, usual) ||
           value_refuse(options_find(options, name), choices, error);
}

static bool read_disaster(const Question *question, Disaster *disaster, GError **error) {
    const Options *options = question->options;
    Tier *first = &disaster->primary;
    Tier *second = &disaster->secondary;
    return read_size(options, "primary", 1, SURVIVABILITY_LARGEST_TIER, &first->size, error) &&
           read_size(options, "secondary", 0, SURVIVABILITY_LARGEST_TIER, &second->size, error) &&
           read_size(options, "need", 1, first->size + second->size, &disaster->need, error) &&
           read_tier(question, "mttf1", "mttr1", NULL, first, error) &&
           read_tier(question, "mttf2", "mttr2", "like2", second, error) &&
           options_require(options, "recovery", error) &&
           given_hours(given_option(options, "recovery"), ABOVE_ZERO, &disaster->recovery_hours,
                       error) &&
           value_size(options, "recovery-stages", 1, SURVIVABILITY_MOST_STAGES,
                      &disaster->recovery_stages, error) &&
           read_choice(options, "start", "steady", "all-up", &disaster->starts_all_up, error) &&
           read_choice(options, "method", "exact", "product", &disaster->is_product_form, error);
}

static bool find_service(void *model, const double *hours, guint count, Chance *chances,
                         G_GNUC_UNUSED GError **error) {
    for (guint i = 0; i < count; i++) {
        chances[i] = survivability_at(model, hours[i]);
    }
    return true;
}

static void add_notices(const Disaster *disaster, const Recovery *recovery, Notices *notices) {
    if (disaster->is_product_form && disaster->starts_all_up) {
        notices_add(
            notices, SEVERITY_NOTE, "start_ignored",
            "the product form keeps the second tier in its steady state, whatever --start.");
    }
    if (isnan(recovery->relaxation_hours)) {
        notices_add(notices, SEVERITY_NOTE, "flat_curve",
                    "the disaster changes the unavailability too little to time a relaxation.");
    }
}

static bool evaluate(const Question *question, ModelAnswer *answer, GError **error) {
    Disaster disaster = {.recovery_stages = 1};
    if (!read_disaster(question, &disaster, error)) {
        return false;
    }
    g_autoptr(Survivability) model = survivability_new(&disaster);
    Recovery recovery;
    if (!survivability_recovery(model, &recovery, error)) {
        return false;
    }
    answer_set_title(answer, "After a disaster: %u + %u access points, %u needed (%s)",
                     disaster.primary.size, disaster.secondary.size, disaster.need,
                     disaster.is_product_form ? "product form" : "exact");
    answer_add_result(answer, "m0", "Long-run unavailability (m0)", FORM_PROBABILITY, recovery.m0);
    answer_add_result(answer, "ma", "Just after the disaster (ma)", FORM_PROBABILITY, recovery.ma);
    answer_add_result(answer, "mu", "Largest distance from ma (mu)", FORM_PROBABILITY, recovery.mu);
    answer_add_result(answer, "relaxation_hours", "Relaxation time", FORM_HOURS,
                      recovery.relaxation_hours);
    answer_add_detail(answer, "recovery_stages",
                      disaster.recovery_stages > 1 ? "Stages of the recovery" : NULL, FORM_COUNT,
                      disaster.recovery_stages);
    answer->lead = "ma";
    add_notices(&disaster, &recovery, answer->notices);
    const Curves curves = {
        .up = {"availability", "Availability", FORM_PERCENT, IS_RESULT},
        .down = {"unavailability", "Unavailability", FORM_PROBABILITY, IS_RESULT},
        .charts_down = true,
        .natural_span = 2 * recovery.relaxation_hours,
        .evaluate = find_service,
        .model = model};
    return curves_add(question, &curves, answer, error);
}

const Model MODEL_SURVIVABILITY = {
    {.name = "model survivability",
     .operands = "",
     .uses = FOR_SURVIVABILITY | FOR_MODEL_OUTPUT,
     .summary = "Two tiers of access points after a disaster",
     .description = "A disaster takes down every access point of the first tier, and the second "
                    "carries on. Gives the chance over time that too few points work, and how long "
                    "that takes to settle. Each tier has one repair crew.",
     .examples =
         "  outscore model survivability --primary 20 --secondary 15 --need 12 --mttf1 100 \\\n"
         "      --mttr1 30min --mttf2 200 --mttr2 30min --recovery 50 --until 500\n"},
    evaluate};
