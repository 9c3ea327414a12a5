/* The result in each format. A renderer only reads it. docs/report.md describes the formats. */
#pragma once

#include "core/output.h"
#include "report/result/result.h"

MUST_CHECK bool render_html(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_workbook(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_json(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_sites_csv(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_parameters_csv(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_months_csv(const Result *result, Output *output, GError **error);
MUST_CHECK bool render_excused_csv(const Result *result, Output *output, GError **error);

/* The figures for a terminal, without the warnings. */
char *render_summary(const Result *result);
