/* Removing the earlier imports that a file makes void. Without this, a file read again in the right
 * zone would stand beside its first, wrong reading. */
#pragma once

#include "ingest/rows/rows.h"

/* Before the rows are read: removes the imports in `held`, and those that the bytes alone show to
 * be other readings, or cut copies, of this file. */
MUST_CHECK bool superseded_remove(Load *load, Bytes *bytes, const GArray *held, GError **error);

/* After the rows were read: adds to `held` the other readings whose time the file holds. */
MUST_CHECK bool superseded_find_held(const Load *load, GArray *held, GError **error);
