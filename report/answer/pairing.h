/* Finds the same result in another answer to a like question. */
#pragma once

#include "report/answer/answer.h"

typedef struct {
    AnswerTable *table;
    const AnswerColumn *column;
    guint row;
} ResultCell;

/* Every cell of a result among the figures, the curves and the main table. */
GArray *pairing_cells(const ModelAnswer *answer);

/* What `other` has for each of the answer's cells, or NaN. Curves pair by their order, so both
 * must be at the same times. Rows of the main tables pair by the name that they start with. */
double *pairing_values(const ModelAnswer *answer, const GArray *cells, const ModelAnswer *other);
