/* How long samples last, where their files said so. A length belongs to the import that gave the
 * sample, so it goes and comes back with it. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* Unless `is_firm`, it holds only for a series of one sample. */
MUST_CHECK bool db_lengths_write(Db *db, ImportId import, Seconds usual, bool is_firm,
                                 GError **error);

/* Samples of a series' site and cell that last another time than the rest of their import. */
typedef struct {
    SeriesId series;
    Instant first;
    Instant last;
    Seconds length;
} OddRun;

MUST_CHECK bool db_lengths_write_odd(Db *db, ImportId import, OddRun run, GError **error);

/* Whether any file has stated a length. */
MUST_CHECK bool db_lengths_exist(Db *db, bool *exist, GError **error);

/* For the samples that db_traffic_read gave, sets `lengths` to the Seconds of each, or 0 where that
 * was not stated. `is_lone` says that the series has no others. */
MUST_CHECK bool db_lengths_read(Db *db, SeriesId series, const GArray *samples, bool is_lone,
                                GArray *lengths, GError **error);
