/* How the rows lie in time once they are grouped by a column's cells. */
#pragma once

#include "ingest/layout/guess/profile.h"

/* The sampled rows that have a span, in the order of their starts. */
typedef struct {
    guint count;
    guint *rows;
    const Span *spans; /* by row */
} RowOrder;

RowOrder row_order_new(const Profile *profile, const Span *spans);
void row_order_clear(RowOrder *order);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RowOrder, row_order_clear)

/* How often two rows that overlap share the column's cell, over how often any two rows do. A site
 * is seldom down twice at once, so it gives near 0, and a label near 1. NaN if too few overlap. */
double row_order_crowding(const RowOrder *order, const ColumnProfile *column);

/* The seconds of downtime if the column were the site. */
double row_order_downtime(const RowOrder *order, const ColumnProfile *column);

/* The share of the rows that start while an earlier one has their site down. `site` may be NULL. */
double row_order_swallowing(const RowOrder *order, const ColumnProfile *site);

/* The rows that have the start, and the cells, of an earlier row. Each column may be NULL. */
guint row_order_repeats(const RowOrder *order, const ColumnProfile *first,
                        const ColumnProfile *second);

/* Whether the file gives the rows of each cell together, and goes back in time for the next. */
bool row_order_is_in_blocks(const RowOrder *order, const Profile *profile,
                            const ColumnProfile *column);

/* The share of the rows that start as another of their site ends. `site` may be NULL. */
double row_order_tiling(const RowOrder *order, const ColumnProfile *site);
