/* The window's last day: what failed, what is still down, and who is running out of budget. */
#pragma once

#include "report/result/result.h"

Span last_day_span(const Result *result);

/* All but its incidents. The contract and the targets must have been applied. */
void last_day_review(Result *result);
