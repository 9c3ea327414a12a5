/* Sets today's figures beside a scenario's: those of the same question without its changes. */
#pragma once

#include "cli/model/model.h"

/* Adds nothing if the question changes nothing, or can't be answered without its changes. */
void today_add(const Model *model, const Options *options, ModelContext context,
               ModelAnswer *answer);
