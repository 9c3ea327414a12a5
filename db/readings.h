/* Which column each import took for which role, and why. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "db/database.h"

typedef struct {
    const char *role;
    const char *column; /* as --map takes it */
    const char *reason;
    const char *doubt; /* a warning; may be NULL */
    Severity severity;
    double unit; /* the seconds in a bare number of a duration; else 0 */

    /* Only when it is read back. */
    const char *kind;
    const char *path;
} RoleReading;

/* `key` stands for the kind, the source, the settings and the header. */
MUST_CHECK bool db_reading_add(Db *db, ImportId import, const char *key, const RoleReading *reading,
                               GError **error);

/* Of the latest import with that key that still counts, less its doubtful ones if it has
 * under `fewest_rows`. `texts` owns the text. */
MUST_CHECK bool db_readings_recall(Db *db, const char *key, int64_t fewest_rows, GArray *readings,
                                   GStringChunk *texts, GError **error);

/* The same for each key that has a loaded file with data from `since` on. */
MUST_CHECK bool db_readings_latest(Db *db, Instant since, GArray *readings, GStringChunk *texts,
                                   GError **error);

/* `rule` is an option with its value. */
MUST_CHECK bool db_rule_add(Db *db, ImportId import, const char *rule, bool is_matched,
                            GError **error);

/* Warns of the rules that no row of any loaded file has matched. One night may well have none. */
MUST_CHECK bool db_rules_warn(Db *db, Notices *notices, GError **error);
