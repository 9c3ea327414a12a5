/* The periodogram of an evenly spaced series, and what can be read from it. */
#pragma once

#include "core/figures.h"

/* GSL's tables for one length. Making them costs more than a transform, so they are kept. */
typedef struct Fourier Fourier;

Fourier *fourier_new(void);
void fourier_free(Fourier *fourier);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Fourier, fourier_free)

/* In GSL's half-complex order. Frequency k is k cycles in the whole series. */
typedef struct {
    const double *terms;
    size_t length;
} Spectrum;

/* Transforms in place, with NaN taken as the mean of the rest. */
MUST_CHECK bool spectrum_of(Fourier *fourier, double *series, size_t length, Spectrum *spectrum,
                            GError **error);

/* Whether frequency k stands out of its m neighbours: their ratio has the law F(2, 2m) under any
 * smooth spectrum. Multiples of `comb` may hold a pattern too, and are no neighbours. Power below
 * `floor` is rounding error. */
double spectrum_peak_p(Spectrum spectrum, size_t k, size_t comb, double floor);

/* The frequency of the strongest peak, between whole ones if need be. A slow drift has much power
 * but is no peak, so it is chosen only if nothing stands out. */
double spectrum_dominant(Spectrum spectrum);

/* The strongest frequency in each of `count` bands: its period, and its share of the variance. */
void spectrum_add_points(Spectrum spectrum, double step_hours, int metric, size_t count,
                         GArray *points);
