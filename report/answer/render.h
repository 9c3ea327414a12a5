/* A model's answer in each format. */
#pragma once

#include "core/output.h"
#include "report/answer/answer.h"

#include <jansson.h>

/* For a terminal, without the conclusion and the notices. Long tables are cut, and say so. */
char *answer_text(const ModelAnswer *answer);

/* Figures are keys, and each curve is an array. A table is an array of objects, or of its cells if
 * it has one keyed column. A sweep is the array of its points. NULL if memory ran out. */
json_t *answer_json(const ModelAnswer *answer);

/* One table: the curves if they have any times, else the main table, else the figures as a row. */
void answer_csv(const ModelAnswer *answer, Output *output);

enum { ANSWER_MOST_LINES = 8 };

typedef enum { SVG_FOR_FILE, SVG_FOR_PAGE } SvgUse;

/* One <svg> element. The answer must have a chart. */
char *answer_svg(const ModelAnswer *answer, SvgUse use);
