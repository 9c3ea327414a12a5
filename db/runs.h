/* The log of the commands that changed the database. */
#pragma once

#include "core/instant.h"
#include "db/database.h"

typedef struct {
    int64_t id; /* 0 if there has been no run */
    const char *command;
    Instant started;
    Instant finished; /* INSTANT_FOREVER while it runs, and if it was killed */
    int64_t exit_code;
    const char *error;
} Run;

/* Sets the run's id. */
MUST_CHECK bool db_run_begin(Db *db, Run *run, GError **error);
MUST_CHECK bool db_run_finish(Db *db, const Run *run, GError **error);
/* Logs a run after its end, or completes its row. */
MUST_CHECK bool db_run_add_late(Db *db, Run run, GError **error);
MUST_CHECK bool db_run_read_last(Db *db, Run *run, GStringChunk *texts, GError **error);
