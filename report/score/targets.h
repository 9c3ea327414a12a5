/* Availability targets, and prices. */
#pragma once

#include "report/result/result.h"

/* Sets each score's target and money, and warns of settings that the data can't use. */
void targets_apply(Result *result);
