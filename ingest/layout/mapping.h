/* Gives the columns their roles: as --map says, or else as guessed. */
#pragma once

#include "ingest/layout/columns.h"

/* How many cells of the row would be recognised as headers. */
size_t columns_count_known(const Row *row, RecordKind kind, const IngestSettings *settings);

/* `first` is the first row of data, and may have no cells. Only mapped values are filled in. */
MUST_CHECK bool columns_resolve(const Row *header, const Row *first, RecordKind kind,
                                const IngestSettings *settings, Columns *columns, Notices *notices,
                                GError **error);
