/* The parts of report.json that tell what the traffic said of the tickets. */
#pragma once

#include "report/format/json_value.h"
#include "report/result/result.h"

json_t *json_of_witness(const Result *result);

/* Adds nothing to a group. */
void json_put_measured_depth(json_t **object, const Result *result, ScopeKind kind,
                             const char *name);
