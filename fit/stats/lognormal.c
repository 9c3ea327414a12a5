#include "fit/stats/lognormal.h"

#include <gsl/gsl_sf_erf.h>

enum { MOST_STEPS = 5000 };
#define TOLERANCE 1e-9
#define LEAST_SIGMA 1e-6

static double log_likelihood(LogSample sample, double mean, double deviation, double mu,
                             double sigma) {
    const double spread = (deviation * deviation + (mean - mu) * (mean - mu)) / (sigma * sigma);
    double sum = -(double)sample.ended * (mean + log(sigma) + log(2 * G_PI) / 2 + spread / 2);
    for (size_t i = sample.ended; i < sample.count; i++) {
        sum += gsl_sf_log_erfc((sample.logs[i] - mu) / sigma / G_SQRT2) - G_LN2;
    }
    return sum;
}

LawFit lognormal_fit(LogSample sample) {
    double mean = 0;
    double deviation = 0;
    log_sample_moments(sample, &mean, &deviation);
    double mu = mean;
    double sigma = deviation;
    for (int step = 0; step < MOST_STEPS && sigma >= LEAST_SIGMA; step++) {
        double sum = (double)sample.ended * (mean - mu);
        double squares = (double)sample.ended * (deviation * deviation + (mean - mu) * (mean - mu));
        for (size_t i = sample.ended; i < sample.count; i++) {
            const double z = (sample.logs[i] - mu) / sigma;
            const double hazard = gsl_sf_hazard(z);
            sum += sigma * hazard;
            squares += sigma * sigma * (1 + z * hazard);
        }
        const double shift = sum / (double)sample.count;
        const double next_sigma = sqrt(squares / (double)sample.count - shift * shift);
        const bool has_converged = fabs(shift) + fabs(next_sigma - sigma) < TOLERANCE;
        mu += shift;
        sigma = next_sigma;
        if (has_converged) {
            return (LawFit){exp(mu), sigma,
                            4 - 2 * log_likelihood(sample, mean, deviation, mu, sigma)};
        }
    }
    return (LawFit){NAN, NAN, NAN};
}
