/* Parts of the result in words, the same in every format. */
#pragma once

#include "report/result/result.h"

/* Printable, and with both its ends, since the names of one network often begin alike. */
char *wording_shorten(const char *name, long longest);

/* A cost as result_cost gives it, with its unit; and what to call it. */
char *wording_cost(const Result *result, double cost);
char *wording_cost_title(const Result *result);

/* "88% on sites and 12% on links". */
char *wording_blame(const NetworkService *service);
extern const char *const SERVICE_ASSUMPTIONS;

/* "Halve the repair time at N-09". */
char *wording_improvement(const Improvement *improvement);
const char *wording_savings_assumptions(const Result *result);
