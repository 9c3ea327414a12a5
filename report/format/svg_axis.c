#include "report/format/svg_axis.h"

#include <math.h>

enum { MOST_STEPS = 6 };

/* The least of 1, 2 or 5 times a power of ten that is enough. */
static double round_step(double least) {
    const double power = pow(10, floor(log10(least)));
    const double factor = least / power;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
}

Axis axis_linear(double largest) {
    const double end = largest > 1e-300 ? largest : 1;
    const double step = round_step(end / MOST_STEPS);
    return (Axis){false, 0, step, (int)ceil(end / step - 1e-9)};
}

Axis axis_logarithmic(double smallest, double largest) {
    const double high = ceil(log10(largest));
    const double decades = fmax(1, high - floor(log10(smallest)));
    const double step = round_step(fmax(1, decades / MOST_STEPS));
    const int steps = (int)ceil(decades / step);
    return (Axis){true, high - steps * step, step, steps};
}

double axis_share(const Axis *axis, double value) {
    const double place = axis->is_logarithmic ? log10(value) : value;
    return CLAMP((place - axis->low) / (axis->step * axis->steps), 0, 1);
}

NumberText axis_label(const Axis *axis, int tick) {
    const double place = axis->low + tick * axis->step;
    NumberText label;
    if (axis->is_logarithmic && place != 0) {
        g_ascii_formatd(label.text + 2, sizeof label.text - 2, "%.0f", place);
        label.text[0] = '1';
        label.text[1] = 'e';
        return label;
    }
    g_ascii_formatd(label.text, sizeof label.text, "%.6g", axis->is_logarithmic ? 1 : place);
    return label;
}
