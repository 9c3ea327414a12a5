/* The network drawn from its gateways, coloured by blame. */
#pragma once

#include "report/result/result.h"

/* The result must have a service. */
void part_network_map(GString *out, const Result *result);
