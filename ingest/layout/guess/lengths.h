/* The columns that may say how long an outage lasted. */
#pragma once

#include "ingest/layout/guess/moments.h"

typedef struct {
    Column column; /* several for hours and minutes */
    double
        points; /* that it is the outage's length; 0 or less if only a start and an end can tell */
    bool is_bare;    /* numbers with no unit in the cells */
    double unit;     /* of such numbers, in seconds; 0 if nothing says */
    double *amounts; /* for each row of the profile: seconds, or bare numbers; NaN where none */
} Length;

/* An array of Length, which owns them. */
typedef GArray Lengths;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lengths, g_array_unref)

Lengths *lengths_find(const Evidence *evidence, const Columns *columns);

static inline const Length *lengths_at(const Lengths *lengths, guint index) {
    return &g_array_index(lengths, Length, index);
}

/* If the length is the end less the start, the seconds in one of its amounts; else 0. */
double length_confirms(const Profile *profile, const Length *length, const Moment *start,
                       const Moment *end);
