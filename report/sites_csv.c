#include "core/csv_writer.h"
#include "report/render.h"

static void put_header(CsvWriter *csv, const Result *result) {
    static const char *const FIGURES[] = {"mean", "loss", "loss_fraction", "lost"};
    csv_put_headers(csv, "site,exposure_hours,planned_hours,downtime_hours,failures,repairs,"
                         "availability,mtbf_hours,mtbf_low,mtbf_high,mttr_hours");
    for (guint i = 0; i < result->metrics->len; i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(FIGURES); k++) {
            g_autofree char *header =
                g_strdup_printf("%s_%s", metrics_at(result->metrics, i)->name, FIGURES[k]);
            csv_put_text(csv, header);
        }
    }
    /* The prefix keeps a user's column from taking the name of a figure, now or later. */
    for (guint i = 0; i < result->group_names->len; i++) {
        g_autofree char *header =
            g_strconcat("group_", g_ptr_array_index(result->group_names, i), NULL);
        csv_put_text(csv, header);
    }
    csv_end_row(csv);
}

static void put_site(CsvWriter *csv, const Result *result, const Score *score) {
    const Reliability *fit = &score->reliability;
    csv_put_text(csv, score->name);
    csv_put_number(csv, fit->exposure_hours);
    csv_put_number(csv, fit->planned_hours);
    csv_put_number(csv, fit->downtime_hours);
    csv_put_count(csv, fit->failures);
    csv_put_count(csv, fit->repairs);
    csv_put_number(csv, fit->availability);
    csv_put_number(csv, fit->mtbf_hours);
    csv_put_number(csv, fit->mtbf_low);
    csv_put_number(csv, fit->mtbf_high);
    csv_put_number(csv, fit->mttr_hours);
    for (guint i = 0; i < result->metrics->len; i++) {
        csv_put_number(csv, score->metrics[i].mean);
        csv_put_number(csv, score->metrics[i].loss);
        csv_put_number(csv, score->metrics[i].loss_fraction);
        csv_put_number(csv, score->metrics[i].lost);
    }
    for (guint i = 0; i < result->group_names->len; i++) {
        csv_put_text(csv, score->groups[i] != NULL ? score->groups[i] : "");
    }
    csv_end_row(csv);
}

bool render_sites_csv(const Result *result, Output *output, G_GNUC_UNUSED GError **error) {
    CsvWriter csv = {.output = output};
    put_header(&csv, result);
    for (guint i = 0; i < result->sites->len; i++) {
        put_site(&csv, result, result_site(result, i));
    }
    return true;
}
