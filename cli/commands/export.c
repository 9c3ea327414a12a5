#include "report/export/export.h"
#include "cli/commands/commands.h"
#include "db/fits.h"

#include <string.h>

/* With no fit, an empty list would read as a network with no outages. */
static bool require_fit(Db *db, GError **error) {
    FitSummary summary;
    g_autoptr(Metrics) metrics = metrics_new();
    g_autoptr(Notices) warnings = notices_new();
    return db_fit_read(db, &summary, metrics, warnings, error);
}

static bool write_export(Db *db, const char *what, const Zone *zone, Output *output,
                         GError **error) {
    if (strcmp(what, "traffic") == 0) {
        return export_traffic(db, zone, output, error);
    }
    if (strcmp(what, "outages") == 0) {
        return require_fit(db, error) && export_listing(db, LISTING_OUTAGES, zone, output, error);
    }
    return export_listing(db, strcmp(what, "tickets") == 0 ? LISTING_TICKETS : LISTING_REJECTS,
                          zone, output, error);
}

static bool run(Call *call, GError **error) {
    static const char *const CHOICES[] = {"tickets", "outages", "traffic", "rejects", NULL};
    const char *what = call->operands[0];
    if (what == NULL || !g_strv_contains(CHOICES, what)) {
        return error_set(error, ERROR_USAGE,
                         "say what to export: tickets, outages, traffic or rejects");
    }
    g_auto(Pipeline) pipeline = {0};
    if (!pipeline_configure(&pipeline, call, call->operands[1], error) ||
        !pipeline_open(&pipeline, error)) {
        return false;
    }
    g_autoptr(Zone) zone = pipeline_zone(&pipeline, error);
    g_autoptr(Output) output = output_to_stream(stdout, "standard output");
    return zone != NULL && write_export(pipeline.db, what, zone, output, error) &&
           output_finish(output, error);
}

const Command COMMAND_EXPORT = {
    .name = "export",
    .operands = "tickets|outages|traffic|rejects [DIR]",
    .most_operands = 2,
    .uses = FOR_EXPORT,
    .summary = "Write tickets, outages, traffic or rejected rows as CSV",
    .description = "Writes CSV to standard output: the tickets that count, the outages of the last "
                   "fit, the traffic samples, or the rows that were rejected and why. Tickets and "
                   "traffic load again unchanged.",
    .examples = "  outscore export rejects\n"
                "  outscore export outages --db network.db > outages.csv\n",
    .run = run,
};
