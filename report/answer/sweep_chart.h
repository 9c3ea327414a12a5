/* The chart of a sweep: one figure or curve against the first swept option, with a line for each
 * value of the second. With no second, a curve's times stand in for it, or go across if they are
 * the more. With both, a curve is shown at its latest time. */
#pragma once

#include "report/answer/answer.h"

/* Every point has a figure or a curve with that key. */
void sweep_chart_add(ModelAnswer *sweep, const char *key);
