/* The commands, each defined in a file of its own, and the stages that one borrows from another. */
#pragma once

#include "cli/pipeline/pipeline.h"
#include "fit/settings.h"
#include "report/result/result.h"

extern const Command COMMAND_RUN;
extern const Command COMMAND_INGEST;
extern const Command COMMAND_FIT;
extern const Command COMMAND_REPORT;
extern const Command COMMAND_INSPECT;
extern const Command COMMAND_EXPORT;
extern const Command COMMAND_STATUS;
extern const Command COMMAND_UNDO;
extern const Command COMMAND_CHECK;
extern const Command COMMAND_BACKUP;
extern const Command COMMAND_MODEL;
extern const Command COMMAND_COMPARE;
extern const Command COMMAND_SIMULATE;

MUST_CHECK bool stage_ingest(Pipeline *pipeline, GError **error);
/* These two find a wrong option before any work is done. */
MUST_CHECK bool stage_fit_check(const Pipeline *pipeline, GError **error);
MUST_CHECK bool stage_report_check(const Pipeline *pipeline, GError **error);
/* Returns the zone that `settings` points to. With `keeps_last`, what the command line does not
 * name stays as in the last fit. */
MUST_CHECK Zone *stage_fit_settings(const Pipeline *pipeline, bool keeps_last,
                                    FitSettings *settings, GError **error);
MUST_CHECK bool stage_fit(Pipeline *pipeline, GError **error);
/* Adds the config's comparisons to the result. One that can't be made becomes a warning. */
void stage_compare(const Pipeline *pipeline, Result *result);
MUST_CHECK bool stage_report(Pipeline *pipeline, GError **error);
