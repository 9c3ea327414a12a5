/* --only and --skip. A row stays if no --skip fits it and, in each column that --only names, one
 * of that column's values does. */
#pragma once

#include "ingest/settings/settings.h"
#include "ingest/table/row.h"

typedef struct RowFilter RowFilter;

/* Sets `filter` to NULL where the settings have none for this kind. Free it even on failure. */
MUST_CHECK bool row_filter_new(const Row *header, RecordKind kind, const IngestSettings *settings,
                               RowFilter **filter, GError **error);
void row_filter_free(RowFilter *filter);

bool row_filter_keeps(const RowFilter *filter, const Row *row);
