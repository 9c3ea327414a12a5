/* What the stages' commands share: the options merged with the config file, and the database. */
#pragma once

#include "cli/options/command.h"
#include "cli/pipeline/config.h"
#include "core/lock.h"
#include "core/zone.h"
#include "db/runs.h"

typedef struct {
    Call *call;
    const char *folder; /* DIR, or NULL */
    Config config;      /* with the command line laid over its top level */
    Db *db;
    Lock *lock;
    Run run;           /* logged if the pipeline writes */
    bool is_whole_run; /* later stages will repeat an earlier one's warnings */
} Pipeline;

/* Reads the config file. The pipeline must be cleared even if this fails. */
MUST_CHECK bool pipeline_configure(Pipeline *pipeline, Call *call, const char *folder,
                                   GError **error);
void pipeline_clear(Pipeline *pipeline);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pipeline, pipeline_clear)

/* Does nothing if the database is open already. */
MUST_CHECK bool pipeline_open(Pipeline *pipeline, DbMode mode, GError **error);

/* The same, but first shuts out other runs, and then logs this one. */
MUST_CHECK bool pipeline_open_to_write(Pipeline *pipeline, DbMode mode, GError **error);

/* Logs how the run ended: with `error` if it is not `ok`. Returns whether all went well. */
MUST_CHECK bool pipeline_finish(Pipeline *pipeline, bool ok, GError **error);

/* The zone of --tz, or else the one that the last ingest used. */
MUST_CHECK Zone *pipeline_zone(const Pipeline *pipeline, GError **error);
