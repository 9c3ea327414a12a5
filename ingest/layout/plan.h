/* What a file means: all that is settled before its rows load. Loaders only read it. */
#pragma once

#include "db/database.h"
#include "ingest/layout/filter.h"
#include "ingest/layout/survey.h"

typedef struct {
    RecordKind kind;
    const char *path;
    const IngestSettings *settings;
    bool has_lists;
    bool surveys_all; /* looks at every row that it needs to, and not only at the first */
} PlanRequest;

typedef struct {
    RecordKind kind;
    const IngestSettings *settings;
    Columns columns;
    Conventions conventions;
    const Row *units;       /* the row below the header; it may have no cells */
    const Unit *title_unit; /* of all columns; may be NULL */
    RowFilter *filter;      /* NULL if there is none */
    bool has_lists;     /* a tab in a cell stands only between the items of a list, as in JSON */
    size_t least_width; /* a shorter row lacks a cell that can't be done without */
    char *only_site;    /* of a file that has no site column */
    const char *wide_metric; /* set where each column of values is a site */
    Metrics *unused_metrics; /* columns that later files are to pass over too */
} FilePlan;

/* Reads what the database knows of the source's earlier files, and changes nothing there. The plan
 * lasts as long as the table, and must be cleared even if this fails. */
MUST_CHECK bool plan_make(PlanRequest request, Table *table, Db *db, FilePlan *plan,
                          Notices *notices, GError **error);
void plan_clear(FilePlan *plan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FilePlan, plan_clear)

static inline bool plan_is_log(const FilePlan *plan) {
    return plan->kind == KIND_TICKETS && columns_have(&plan->columns, ROLE_TIME);
}
