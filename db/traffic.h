/* Traffic samples, stored as a block for each series and week. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* The stretch of time whose samples share a block with this one. */
Span db_traffic_week_of(Instant time);

/* Samples of one series, in order of time, with no time twice. */
typedef struct {
    SeriesId series;
    ImportId import;
    const Sample *samples;
    size_t count;
} SampleBatch;

/* Counts of samples that replaced one with another value. */
typedef struct {
    int64_t own; /* from the same import */
    int64_t foreign;
    ImportId last_victim; /* the import of the last foreign one */
    int64_t first_shadow; /* where the foreign ones went */
    int64_t lost;         /* of those, the ones that came back because their export is newer */
    ImportId last_winner;
} Clashes;

/* Sets `path` to that of `other`, or to NULL if it is the same as that of `import`. */
MUST_CHECK bool db_traffic_other_path(Db *db, ImportId import, ImportId other, char **path,
                                      GError **error);

/* From the series' first block to its last. */
MUST_CHECK bool db_traffic_weeks(Db *db, SeriesId series, Span *weeks, GError **error);

/* A sample replaces a stored one with the same time. `weeks` spares looking for blocks where there
 * are none, and is kept up to date. */
MUST_CHECK bool db_traffic_store(Db *db, SampleBatch batch, Span *weeks, Clashes *clashes,
                                 GError **error);

/* After the import's last batch, whose latest time is `last`: brings back the samples that it has
 * replaced though their export is newer. */
MUST_CHECK bool db_traffic_finish_import(Db *db, ImportId import, Instant last, Clashes *clashes,
                                         GError **error);

/* Samples that the import had replaced come back. */
MUST_CHECK bool db_traffic_remove_import(Db *db, ImportId import, GError **error);

/* Replaces the array's content with the samples of every block that `span` touches. Those
 * loaded under the site's other names are included; at equal times the newer export's counts. */
MUST_CHECK bool db_traffic_read(Db *db, SeriesId series, Span span, GArray *samples,
                                GError **error);
