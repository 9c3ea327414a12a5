/* An axis of a chart: its range, its round ticks, and where a value falls on it. */
#pragma once

#include "core/number.h"

typedef struct {
    bool is_logarithmic;
    double low; /* these two are powers of ten on a logarithmic axis */
    double step;
    int steps;
} Axis;

/* From 0 to a round number at or past `largest`. */
Axis axis_linear(double largest);
/* Between powers of ten. Both values are above 0. */
Axis axis_logarithmic(double smallest, double largest);

/* From 0 at the axis's start to 1 at its end. */
double axis_share(const Axis *axis, double value);
/* For a tick from 0 to `steps`. */
NumberText axis_label(const Axis *axis, int tick);
