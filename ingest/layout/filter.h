/* The rules that options lay on rows: --only, --skip, --depth, --excuse and --by. */
#pragma once

#include "ingest/layout/columns.h"
#include "ingest/layout/guess/profile.h"

typedef struct RowFilter RowFilter;

/* Sets `filter` to NULL where the settings have no rule for this kind. Free it even on failure. */
MUST_CHECK bool row_filter_new(const Columns *columns, const Profile *profile,
                               const IngestSettings *settings, RowFilter **filter, GError **error);
void row_filter_free(RowFilter *filter);

typedef enum {
    ROW_KEPT,
    ROW_LEFT_OUT,
    ROW_OF_OTHER_SITE, /* left out by a column that tells sites apart, such as their region */
} RowFate;

/* A row stays if no --skip fits it and, in each column that --only names, one of that column's
 * values does. */
RowFate row_filter_judge(const RowFilter *filter, const Row *row);

/* The rest take a NULL filter too. This gives the first rule of that use to fit, or NULL. */
const Filter *row_filter_find(const RowFilter *filter, FilterUse use, const Row *row);

/* Sets a ticket's details, and adds to `used` each --by for which the row has a value. */
void row_filter_detail(const RowFilter *filter, const Row *row, GString *details, GHashTable *used);

/* Whether it has any --only, --skip or --depth. */
bool row_filter_changes_downtime(const RowFilter *filter);

/* Whether --only names this column; and whether it names any that is not about the site. */
bool row_filter_keeps_by(const RowFilter *filter, size_t column);
bool row_filter_picks_outages(const RowFilter *filter);
