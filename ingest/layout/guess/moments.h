/* The times that a row offers: whole stamps, and dates joined to their times of day. */
#pragma once

#include "ingest/layout/guess/evidence.h"

typedef struct {
    Column column;
    Cues cues;
    Instant *times; /* for each row of the profile; INSTANT_DAWN where it has none */
    double fill;    /* the share of rows that have one */
    bool has_clock;
    bool is_clock_only; /* its day is that of the start, or the next */
    bool is_bare_count; /* whole numbers, which may as well be ids */
    bool is_constant;
    Seconds *lengths; /* for each row, where its cells are ranges; else NULL */
} Moment;

/* An array of Moment, which owns them. */
typedef GArray Moments;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Moments, g_array_unref)

/* From the columns that have no role yet, with one more for each of the settled roles of times. */
Moments *moments_find(const Evidence *evidence, const Columns *columns);

static inline const Moment *moments_at(const Moments *moments, guint index) {
    return &g_array_index(moments, Moment, index);
}

/* The points of the best of its headers. */
double moment_header_points(const Evidence *evidence, const Moment *moment, Role role);

/* The row's span, which is SPAN_NONE unless it has both times. */
Span moment_span(const Moment *start, const Moment *end, guint row);

/* Says how the column's cells spell a time, whoever chose it. */
void column_find_form(const Profile *profile, Column *column);
