/* Chooses the columns of a traffic file that are loaded. Headers decide where they can, so that the
 * choice is the same every night. Where the cells must, the first file's choice holds. */
#pragma once

#include "db/database.h"
#include "ingest/layout/survey.h"

typedef struct {
    Db *db;
    const IngestSettings *settings;
    Table *table;
    const Conventions *conventions;
    Notices *notices;
} ChoiceInput;

/* Narrows down the values that the survey found, and says what was passed over. `wide_metric` is as
 * in wide.h. `unused` receives what is to be remembered as no traffic. */
MUST_CHECK bool metric_columns_choose(ChoiceInput input, Columns *columns, const char **wide_metric,
                                      Metrics *unused, GError **error);
