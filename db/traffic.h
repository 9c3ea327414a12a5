/* Traffic samples, stored as a block for each series and week. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* Samples of one series, in order of time, with no time twice. */
typedef struct {
    SeriesId series;
    ImportId import;
    const Sample *samples;
    size_t count;
} SampleBatch;

/* A sample replaces a stored one with the same time. `clashes` grows by the number of those that
 * came from the same import with another value. */
MUST_CHECK bool db_traffic_store(Db *db, SampleBatch batch, int64_t *clashes, GError **error);

/* Samples that the import had replaced come back. */
MUST_CHECK bool db_traffic_remove_import(Db *db, ImportId import, GError **error);

/* Replaces the array's content with the samples of every block that `span` touches. Those
 * loaded under the site's other names are included; at equal times the later import's counts. */
MUST_CHECK bool db_traffic_read(Db *db, SeriesId series, Span span, GArray *samples,
                                GError **error);
