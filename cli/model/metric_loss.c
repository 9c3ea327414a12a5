#include "cli/model/metric_loss.h"

#include "core/headline.h"
#include "core/text.h"
#include "model/loss.h"
#include "report/format/phrases.h"

#include <string.h>

static double loss_of_sites(const Fits *fits, const AnswerTable *sites) {
    const AnswerColumn *names = answer_find(sites, "site");
    const AnswerColumn *down = answer_find(sites, "unavailability");
    double sum = NAN;
    for (guint row = 0; names != NULL && row < sites->rows; row++) {
        g_autofree char *key = text_key(answer_cell(names, row)->text);
        const Fitted *site = g_hash_table_lookup(fits->by_name, key);
        add_known(&sum,
                  site != NULL ? loss_expected(answer_cell(down, row)->number, site->mean) : NAN);
    }
    return sum;
}

static double find_loss(const Fits *fits, const ModelAnswer *answer) {
    const AnswerColumn *loss = answer_find(answer->figures, "loss");
    const AnswerColumn *down = answer_find(answer->figures, "unavailability");
    if (loss != NULL) {
        return answer_cell(loss, 0)->number;
    }
    if (down != NULL) {
        return fits->lone != NULL ? loss_expected(answer_cell(down, 0)->number, fits->lone->mean)
                                  : NAN;
    }
    return answer->tables->len > 0 ? loss_of_sites(fits, g_ptr_array_index(answer->tables, 0))
                                   : NAN;
}

void metric_loss_add(const Fits *fits, ModelAnswer *answer) {
    const double loss = fits->metric != NULL ? find_loss(fits, answer) : NAN;
    if (fits->metric == NULL || isnan(loss)) {
        return;
    }
    const char *name = fits->metric->name;
    g_autofree char *unit = phrase_rate_unit(fits->metric);
    g_autofree char *label = unit[0] != '\0' && strcmp(unit, name) != 0
                                 ? g_strdup_printf("Loss of %s, in %s", name, unit)
                                 : g_strdup_printf("Loss of %s", name);
    AnswerColumn *figure =
        answer_need(answer->figures, (Heading){"loss", NULL, FORM_NUMBER, IS_RESULT});
    figure->heading.label = g_intern_string(label);
    answer_cell(figure, 0)->number = loss;
    AnswerColumn *charted = answer_find(answer->chart.table, "loss");
    if (charted != NULL) {
        charted->heading.label = figure->heading.label;
    }
    answer_add_word(answer, "metric", name);
    answer_add_word(answer, "unit", unit);
}
