/* A comparison as an answer, which each format can then show. */
#pragma once

#include "core/comparison.h"
#include "core/zone.h"
#include "report/answer/answer.h"

/* What stands where a model's name would. */
#define COMPARISON_MODEL "compare"

ModelAnswer *comparison_answer(const Comparison *comparison, const Zone *zone);
