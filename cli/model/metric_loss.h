/* What an answer's unavailability costs, in the unit of a metric of the fit. */
#pragma once

#include "cli/parameters/parameters.h"
#include "report/answer/answer.h"

/* Adds nothing where the fits have no metric, or it is not known whose traffic is at stake. */
void metric_loss_add(const Fits *fits, ModelAnswer *answer);
