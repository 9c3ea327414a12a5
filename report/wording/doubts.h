/* The serious warnings in a manager's words: what may be wrong with the figures, with no options.
 */
#pragma once

#include "report/result/result.h"

/* Of static strings, each once, and the gravest first. */
GPtrArray *doubts_list(const Result *result);
