/* The last fit as a model's parameters: the subject that --site or --group chooses, or else the
 * network's mean site, and every site by name. */
#pragma once

#include "cli/model/model.h"
#include "report/result/result.h"

typedef struct FittedModel FittedModel;

/* The result and the options must outlive it. For a model that takes own parameters, the result
 * must have been through service_prepare. */
MUST_CHECK FittedModel *fitted_model_new(Db *db, const Result *result, const Model *model,
                                         const Options *options, GError **error);
void fitted_model_free(FittedModel *fitted);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FittedModel, fitted_model_free)

/* With intervals, and today's figures. The options may add numbers to those that it was made with.
 * Of the context, only what it wants is used. */
MUST_CHECK ModelAnswer *fitted_model_evaluate(const FittedModel *fitted, const Options *options,
                                              ModelContext context, GError **error);
