/* Which of two exports is the newer. Where they differ, that one counts. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "db/database.h"

/* Compared in this order. */
typedef struct {
    Instant reach;    /* the latest time that the content proves to have passed */
    ImportId arrival; /* the import that first brought this content, under any name */
    ImportId import;
} Recency;

/* Above 0 if `a` is the newer. */
int recency_compare(Recency a, Recency b);

/* Once the import's rows are stored, gives it its place among the others. */
MUST_CHECK bool db_recency_set(Db *db, ImportId import, Instant reach, GError **error);

MUST_CHECK bool db_recency_read(Db *db, ImportId import, Recency *recency, GError **error);

/* Warns that `winner` counts where the import differs from it, if the import is new and came in a
 * later run: it may be a correction. */
MUST_CHECK bool db_recency_warn(Db *db, ImportId import, ImportId winner, Notices *notices,
                                GError **error);
