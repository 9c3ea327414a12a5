/* The cumulative hazard that a Poisson stream of jobs puts on a set of devices:
 *     the integral from 0 to t of rate(s) harm(t - s) ds,
 * where harm(u) = 1 - the product of (1 - harm_i(u)) is the chance that one job fells any of them.
 */
#pragma once

#include "model/stress/rate.h"
#include "model/stress/running_integral.h"

/* Some like devices that each job reaches. */
typedef struct {
    const RunningIntegral *harm;
    guint count;
} Target;

typedef struct {
    const Rate *rate;
    RunningIntegral
        *harm_integral; /* NULL if every arrival is fatal at once, as with a base rate */
    double final_harm;
} Stream;

Stream stream_of_base_rate(const Rate *rate);
/* Needs at least one target. Keeps the rate, but not the targets. */
MUST_CHECK bool stream_of_jobs(const Rate *arrivals, const Target *targets, guint count,
                               Stream *stream, GError **error);
void stream_clear(Stream *stream);

/* An age past which all jobs together have less than `tolerance` of hazard still to add. */
double stream_memory(const Stream *stream, double tolerance);

/* Takes a step from `budget` for each step of the rate within a job's life; NaN if that runs out.
 */
double stream_hazard(const Stream *stream, double hours, int64_t *budget);
