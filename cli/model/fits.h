/* The last fit as a model's parameters: the subject that --site or --group chooses, or else the
 * network's mean site, and every site by name. */
#pragma once

#include "cli/model/model.h"
#include "report/result/result.h"

typedef struct FitSet FitSet;

/* Whether the model is to run on the stored links, so that the result must have been through
 * service_prepare. */
bool fit_set_needs_links(const Model *model, const Options *options);

/* The result and the options must outlive it. */
MUST_CHECK FitSet *fit_set_new(Db *db, const Result *result, const Model *model,
                               const Options *options, GError **error);
void fit_set_free(FitSet *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FitSet, fit_set_free)

/* Evaluates the set's model. Of the context, only what it wants is used. */
MUST_CHECK ModelAnswer *fit_set_evaluate(const FitSet *set, ModelContext context, GError **error);
