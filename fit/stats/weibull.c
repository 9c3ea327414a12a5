#include "fit/stats/weibull.h"

enum { MOST_STEPS = 100 };
#define LEAST_SHAPE 0.02
#define GREATEST_SHAPE 100.0
/* Newton's method doubles its digits, so a step this small leaves an error near its square. */
#define TOLERANCE 1e-5

void log_sample_moments(LogSample sample, double *mean, double *deviation) {
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < sample.ended; i++) {
        sum += sample.logs[i];
    }
    *mean = sum / (double)sample.ended;
    for (size_t i = 0; i < sample.ended; i++) {
        squares += (sample.logs[i] - *mean) * (sample.logs[i] - *mean);
    }
    *deviation = sqrt(squares / (double)sample.ended);
}

/* Sums of w, w y and w y^2, with y = ln x - top and w = exp(shape y), which can't overflow. */
static void weigh(LogSample sample, double shape, double top, double sums[3]) {
    sums[0] = sums[1] = sums[2] = 0;
    for (size_t i = 0; i < sample.count; i++) {
        const double y = sample.logs[i] - top;
        const double weight = exp(shape * y);
        sums[0] += weight;
        sums[1] += weight * y;
        sums[2] += weight * y * y;
    }
}

LawFit weibull_fit(LogSample sample) {
    double mean = 0;
    double deviation = 0;
    double top = -INFINITY;
    log_sample_moments(sample, &mean, &deviation);
    for (size_t i = 0; i < sample.count; i++) {
        top = MAX(top, sample.logs[i]);
    }
    const double ended = (double)sample.ended;
    double shape = G_PI / sqrt(6) / deviation;
    for (int step = 0; step < MOST_STEPS && shape >= LEAST_SHAPE && shape <= GREATEST_SHAPE;
         step++) {
        double sums[3];
        weigh(sample, shape, top, sums);
        const double centre = sums[1] / sums[0];
        const double change = (1 / shape + mean - top - centre) /
                              (1 / (shape * shape) + sums[2] / sums[0] - centre * centre);
        shape = CLAMP(shape + change, shape / 2, shape * 2);
        if (fabs(change) < TOLERANCE * shape) {
            const double log_scale = top + (log(sums[0] / ended) + change * centre) / shape;
            const double likelihood = ended * (log(shape) + shape * (mean - log_scale) - mean - 1);
            return (LawFit){exp(log_scale), shape, 4 - 2 * likelihood};
        }
    }
    return (LawFit){NAN, NAN, NAN};
}
