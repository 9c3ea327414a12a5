/* Sums up the points of a sweep in the figures, tables, notices and chart of one answer. */
#pragma once

#include "report/answer/answer.h"

/* What all points share becomes a figure, and the rest a table with a row for each point; their
 * curves become one table with a row for each point and time. Returns the key to show: `wanted`, or
 * for NULL the most telling one. */
const char *summary_add_tables(ModelAnswer *sweep, const char *wanted);

/* Each kind once, with the first point that has it unless all do. */
void summary_add_notices(ModelAnswer *sweep);

/* "n = 2, mttr = 1 h". */
char *summary_name_point(const AnswerTable *values);
