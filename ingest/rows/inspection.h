/* What `outscore inspect` shows of one file. */
#pragma once

#include "core/metric.h"
#include "core/zone.h"

enum { INSPECTED_ROWS = 5 };

typedef struct {
    const char *config_path; /* for `config` to name; set by the caller */
    GPtrArray *facts;        /* a label, its text, the next label, ... */
    GStrv headings;
    GPtrArray *cells; /* the first records as understood, row by row */
    Metrics *metrics;
    char *config; /* the lines that would have the file read so again; NULL if it is refused */
} Inspection;

Inspection inspection_new(const char *config_path);
void inspection_clear(Inspection *inspection);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inspection, inspection_clear)

void inspection_add_fact(Inspection *inspection, const char *label, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* `inspection` may be NULL. */
static inline bool inspection_wants_row(const Inspection *inspection) {
    return inspection != NULL &&
           (inspection->headings == NULL ||
            inspection->cells->len < INSPECTED_ROWS * g_strv_length(inspection->headings));
}

/* `cells` has one for each of the comma-separated headings. The line goes before them. */
void inspection_add_row(Inspection *inspection, int64_t line, const char *headings,
                        const char *const *cells);

/* With its offset from UTC; `endless` in place of a time that is not given. */
TimeText inspection_time(const Zone *zone, Instant time, const char *endless);
