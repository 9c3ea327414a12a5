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
    Transaction *view; /* keeps the database as it was when reading began */
    bool is_updating;
    Run run;           /* has a command if it is to be logged */
    bool is_whole_run; /* later stages will repeat an earlier one's warnings */
} Pipeline;

/* Reads the config file. The pipeline must be cleared even if this fails. */
MUST_CHECK bool pipeline_configure(Pipeline *pipeline, Call *call, const char *folder,
                                   GError **error);
void pipeline_clear(Pipeline *pipeline);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pipeline, pipeline_clear)

const char *pipeline_db_path(const Pipeline *pipeline);

/* Opens the database as it is, even if it is damaged or of an older format. */
MUST_CHECK bool pipeline_connect(Pipeline *pipeline, GError **error);

/* Opens it to read one state of it. What the pipeline has written is committed first. */
MUST_CHECK bool pipeline_open(Pipeline *pipeline, GError **error);

/* Shuts out other runs, logs this one, and begins its one transaction, unless that is done. */
MUST_CHECK bool pipeline_open_to_write(Pipeline *pipeline, DbMode mode, GError **error);

/* Commits the stages that succeeded, and logs how the run ended: with `error` if it is not `ok`.
 * Returns whether all went well. */
MUST_CHECK bool pipeline_finish(Pipeline *pipeline, bool ok, GError **error);

/* The zone of --tz, or else the one that the last ingest used. */
MUST_CHECK Zone *pipeline_zone(const Pipeline *pipeline, GError **error);
