/* How the rows lie in time once they are grouped by a column's cells. */
#pragma once

#include "ingest/layout/guess/profile.h"

/* The sampled rows that have a span, in the order of their starts. */
typedef struct {
    guint count;
    guint *rows;
    const Span *spans; /* by row */
} Timeline;

Timeline timeline_new(const Profile *profile, const Span *spans);
void timeline_clear(Timeline *timeline);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Timeline, timeline_clear)

/* How often two rows that overlap share the column's cell, over how often any two rows do. A site
 * is seldom down twice at once, so it gives near 0, and a label near 1. NaN if too few overlap. */
double timeline_crowding(const Timeline *timeline, const ColumnProfile *column);

/* The seconds of downtime if the column were the site. */
double timeline_downtime(const Timeline *timeline, const ColumnProfile *column);

/* The rows that have the start, and the cells, of an earlier row. Each column may be NULL. */
guint timeline_repeats(const Timeline *timeline, const ColumnProfile *first,
                       const ColumnProfile *second);
