/* The result in each format. docs/report.md describes them. */
#pragma once

#include "core/output.h"
#include "report/result/result.h"

MUST_CHECK bool render_html(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_workbook(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_json(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_sites_csv(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_parameters_csv(const Result *result, Output *output, GError **error);

/* Writes every file of the report. None takes an old one's place until all are written. */
MUST_CHECK bool render_folder(const Result *result, const char *folder, GError **error);

/* The names of those files, with commas between. */
char *render_file_names(void);

/* The figures for a terminal, without the warnings. */
char *render_summary(const Result *result);
