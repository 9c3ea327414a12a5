#include "model/loss.h"
#include "cli/model/question.h"
#include "cli/options/values.h"
#include "model/chance.h"

enum { MOST_SITES = 1000000000, CHART_STEPS = 100 };

/* What a faster or slower repair would do. */
static void add_chart(ModelAnswer *answer, double mtbf, double mttr, double at_stake) {
    static const Heading COLUMNS[] = {{"mttr_hours", "MTTR", FORM_HOURS, IS_DETAIL},
                                      {"loss", "Loss, in the mean's unit", FORM_NUMBER, IS_DETAIL}};
    AnswerTable *chart = answer_set_chart(answer, CHART_LINE, COLUMNS, G_N_ELEMENTS(COLUMNS));
    for (int i = 0; i <= CHART_STEPS; i++) {
        const double repair = (mttr > 0 ? 2 * mttr : 1) * i / CHART_STEPS;
        answer_put_number(chart, repair);
        answer_put_number(chart, loss_expected(chance_of_repairable(mtbf, repair).down, at_stake));
    }
}

static bool read_number(const Question *question, Parameter parameter, const char *option,
                        double *value, double *depth, GError **error) {
    return parameters_number(question->parameters, (Wanted){parameter, option, NULL, NULL}, value,
                             depth, error);
}

static bool evaluate(const Question *question, ModelAnswer *answer, GError **error) {
    double mtbf = 0;
    double mttr = 0;
    double mean = 0;
    double depth = 1;
    guint count = 1;
    if (!read_number(question, PARAMETER_MTBF, "mtbf", &mtbf, &depth, error) ||
        !read_number(question, PARAMETER_MTTR, "mttr", &mttr, &depth, error) ||
        !read_number(question, PARAMETER_MEAN, "mean", &mean, NULL, error) ||
        !value_size(question->options, "count", 1, MOST_SITES, &count, error)) {
        return false;
    }
    const Outlook full = outlook_as_full_outages((Outlook){mtbf, mttr, NAN, depth});
    const Chance site = chance_of_repairable(full.mtbf_hours, full.mttr_hours);
    answer_set_title(answer, "Expected loss of %u %s", count, count == 1 ? "site" : "like sites");
    answer_add_result(answer, "mtbf_hours", "MTBF", FORM_HOURS, mtbf);
    answer_add_result(answer, "mttr_hours", "MTTR", FORM_HOURS, mttr);
    question_add_depth(answer, depth);
    answer_add_detail(answer, "mean", "Mean of a site", FORM_NUMBER, mean);
    answer_add_detail(answer, "count", NULL, FORM_COUNT, count);
    answer_add_result(answer, "availability", "Availability", FORM_PERCENT, site.up);
    answer_add_result(answer, "loss", "Loss, in the mean's unit", FORM_NUMBER,
                      loss_expected(site.down, mean * count));
    answer_add_result(answer, "loss_fraction", "Share lost", FORM_PERCENT, site.down);
    answer->lead = "loss";
    if (question->wants_chart) {
        add_chart(answer, mtbf, mttr, depth * mean * count);
    }
    return true;
}

const Model MODEL_LOSS = {
    {.name = "model loss",
     .operands = "",
     .uses = FOR_LOSS | FOR_MODEL_OUTPUT,
     .summary = "The service that failures cost in the long run",
     .description = "The long-run loss of like sites: MTTR / (MTBF + MTTR) x mean x count, in the "
                    "mean's unit. The chart shows the loss against the MTTR.",
     .examples = "  outscore model loss --mtbf 52.4h --mttr 128min --mean 3.1 --count 660\n"
                 "  outscore model loss --components parameters.csv --like north --mean 33\n"
                 "  outscore model loss --mean 3.1 --sweep mttr=0..8h/16 --sweep mtbf=2d,1w\n"},
    evaluate};
