#include "report/export/export.h"
#include "cli/commands/commands.h"
#include "core/text.h"
#include "db/fits.h"
#include "db/witness.h"

/* With no fit, an empty list would read as a network with no outages. */
static bool require_fit(Db *db, GError **error) {
    FitSummary summary;
    g_autoptr(Metrics) metrics = metrics_new();
    g_autoptr(Notices) warnings = notices_new();
    return db_fit_read(db, &summary, metrics, warnings, error);
}

/* Without traffic, an empty list would read as tickets that it bears out. */
static bool require_witness(Db *db, GError **error) {
    WitnessSummary summary;
    bool is_found = false;
    return require_fit(db, error) && db_witness_read(db, &summary, &is_found, error) &&
           (is_found || error_set(error, ERROR_DATABASE,
                                  "%s: the last fit checked no traffic; load some with --traffic, "
                                  "and run `outscore fit`",
                                  db_path(db)));
}

/* The listings, in the order of ListingKind. */
#define LISTINGS "tickets|outages|rejects|unticketed|contradicted"

static bool write_export(Db *db, const char *what, const Zone *zone, Output *output,
                         GError **error) {
    if (text_is_one_of(what, "traffic")) {
        return export_traffic(db, zone, output, error);
    }
    const ListingKind kind = (ListingKind)text_place_among(what, LISTINGS);
    return (kind != LISTING_OUTAGES || require_fit(db, error)) &&
           (kind < LISTING_UNTICKETED || require_witness(db, error)) &&
           export_listing(db, kind, zone, output, error);
}

static bool run(Call *call, GError **error) {
    const char *what = call->operands[0];
    if (what == NULL || !text_is_one_of(what, LISTINGS "|traffic")) {
        return error_set(
            error, ERROR_USAGE,
            "say what to export: tickets, outages, traffic, rejects, unticketed or contradicted");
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
    .operands = "tickets|outages|traffic|rejects|unticketed|contradicted [DIR]",
    .most_operands = 2,
    .uses = FOR_EXPORT,
    .summary = "Write tickets, outages, traffic or rejected rows as CSV",
    .description = "Writes CSV to standard output: the tickets that count, the outages of the last "
                   "fit, the traffic samples, the rows that were rejected and why, the outages "
                   "that only traffic shows, or the tickets that it contradicts. Tickets and "
                   "traffic load again unchanged.",
    .examples = "  outscore export rejects\n"
                "  outscore export outages --db network.db > outages.csv\n",
    .run = run,
};
