/* The pictures' one colour scale. It runs from light to dark, so it survives grey print and colour
 * blindness. page.css has the classes s0, for nothing, to s6. */
#pragma once

#include "core/error.h"

enum { DARKEST_SHADE = 6 };

/* Shade 1 lies above 0, and each later one begins at a bound: a share such as 1%, 3%, 10% or 30%.
 */
typedef struct {
    double bounds[DARKEST_SHADE - 1];
} Shades;

/* The scale whose darkest shade holds this share. */
Shades shades_up_to(double largest);
int shade_of(const Shades *shades, double share);
void shades_add_legend(GString *out, const Shades *shades, const char *title);
