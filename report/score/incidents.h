/* Lists the costliest incidents of the window, and of its last day. */
#pragma once

#include "report/result/result.h"

/* The span of the last day must be set, and the toll scored. */
void incidents_list(Result *result);
