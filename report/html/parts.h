/* Charts and tables that the sections draw on. Each appends its markup. */
#pragma once

#include "report/html/markup.h"
#include "report/result/result.h"

void part_tiles(GString *out, const Result *result);
void part_timeline(GString *out, const Result *result);
void part_week(GString *out, const Result *result);
void part_major_days(GString *out, const Result *result);
void part_backtests(GString *out, const Result *result);
/* Adds nothing for a single site, or with no downtime. */
void part_heat_map(GString *out, const Result *result);
/* The result must have a service. */
void part_network_map(GString *out, const Result *result);

/* The parts of the loss, and their sum. */
void part_toll(GString *out, const Result *result);
/* The advice from the place `first` up to `end`. */
void part_advice(GString *out, const Result *result, guint first, guint end);
