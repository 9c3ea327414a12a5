/* Blocks in and out of their two tables; for this folder only. */
#pragma once

#include "db/block.h"

/* Appends the samples of every block that `span` touches. `imports` may be NULL. */
MUST_CHECK bool blocks_read(Db *db, SeriesId series, Span span, GArray *samples, GArray *imports,
                            GError **error);
MUST_CHECK bool block_read(Db *db, SeriesId series, Block *block, GError **error);
/* For a week that has none. It may not be empty. */
MUST_CHECK bool block_add(Db *db, SeriesId series, BlockView block, GError **error);
/* An empty block is deleted. */
MUST_CHECK bool block_replace(Db *db, SeriesId series, const Block *block, GError **error);

/* A shadow keeps samples that were replaced, so that the import that did so can be undone. */
MUST_CHECK bool shadow_add(Db *db, SeriesId series, const Block *shadow, GError **error);
/* Deletes a block's shadows, and gives them in the order in which they were added. */
MUST_CHECK bool shadows_take(Db *db, SeriesId series, Instant week_start, GArray *shadows,
                             GError **error);

/* Reads every row of one of the two tables, and appends the rowids of those that are damaged. */
MUST_CHECK bool blocks_find_damaged(Db *db, bool are_shadows, GArray *rows, GError **error);

/* Gives migrations block_checksum(series, week_start, runs, doubles, total). It is NULL unless the
 * bytes are a block, and one with that total if a total is given. */
MUST_CHECK bool blocks_define_checksum(Db *db, GError **error);
