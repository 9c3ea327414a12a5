/* Removing the earlier imports that a file makes void. Without this, a file read again in the right
 * zone would stand beside its first, wrong reading. */
#pragma once

#include "db/imports.h"
#include "ingest/layout/plan.h"

/* Before the rows are read: removes the imports in `held`, and those that the bytes alone show to
 * be other readings, or cut copies, of this file. Sets `has_others` if other readings remain. */
MUST_CHECK bool superseded_remove(Db *db, const Import *import, const FilePlan *plan, Bytes *bytes,
                                  const GArray *held, bool *has_others, Notices *notices,
                                  GError **error);

/* All of a file's rows, with those that a filter left out. */
typedef struct {
    Span span;
    int64_t rows;
    bool has_local_times;
} Extent;

/* After the rows were read: adds to `held` the other readings whose time the file holds. */
MUST_CHECK bool superseded_find_held(Db *db, const Import *import, const IngestSettings *settings,
                                     Extent extent, GArray *held, GError **error);
