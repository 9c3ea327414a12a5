#include "cli/commands/commands.h"

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    if (!pipeline_configure(&pipeline, call, call->operands[0], error)) {
        return false;
    }
    pipeline.is_whole_run = true;
    const bool ok = stage_fit_check(&pipeline, error) && stage_report_check(&pipeline, error) &&
                    stage_ingest(&pipeline, error) && stage_fit(&pipeline, error) &&
                    stage_report(&pipeline, error);
    return pipeline_finish(&pipeline, ok, error);
}

const Command COMMAND_RUN = {
    .name = "run",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_INGEST | FOR_FIT | FOR_REPORT,
    .summary = "Ingest, fit and report in one go",
    .description = "Loads the exports, fits them and writes the report. DIR/outscore.ini, if there "
                   "is one, gives options as KEY = VALUE, and the command line wins. Where no "
                   "option names a file, DIR's tickets*, traffic*, sites* and maintenance* are "
                   "loaded. DIR defaults to the current folder.",
    .examples = "  outscore run --tickets tickets.csv --traffic traffic.csv --tz Europe/Berlin\n"
                "  outscore run /srv/exports --period last-30d --out /srv/reports/latest\n",
    .run = run,
};
