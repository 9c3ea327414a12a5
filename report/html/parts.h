/* Charts and tables that the sections draw on. Each appends its markup. */
#pragma once

#include "report/html/markup.h"
#include "report/result/result.h"

void part_tiles(GString *out, const Result *result);
void part_timeline(GString *out, const Result *result);
void part_week(GString *out, const Result *result);
void part_major_days(GString *out, const Result *result);
void part_backtests(GString *out, const Result *result);

/* The first `count` improvements. */
void part_savings(GString *out, const Result *result, guint count);
/* A sentence that says what the savings are out of. */
void part_savings_basis(GString *out, const Result *result);
