/* Asks a model once, or once for each point of the grid that --sweep spans. */
#pragma once

#include "cli/model/fitted_model.h"

/* `fitted` is NULL if there is no database. Only a sweep heeds the context's `is_brief`. */
MUST_CHECK ModelAnswer *sweep_evaluate(const Model *model, const Options *options,
                                       const FittedModel *fitted, ModelContext context,
                                       GError **error);
