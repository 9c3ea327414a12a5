/* A job adds a hazard H to its device for a service time W, where H and W are independent. The
 * chance that it has brought the device down by age u, its harm, is
 *     1 - E exp(-H min(W, u)) = the integral from 0 to u of P(W > w) E[H exp(-H w)] dw. */
#pragma once

#include "model/stress/running_integral.h"

/* Each different sampled time is the edge of a panel. */
enum { JOB_MOST_SAMPLES = 100000, JOB_MOST_STRESSES = 100 };

typedef enum { SERVICE_EXPONENTIAL, SERVICE_LOGNORMAL, SERVICE_SAMPLED } ServiceLaw;

typedef struct {
    ServiceLaw law;
    double mean;      /* above 0; not used with samples */
    double deviation; /* of a lognormal time itself, not of its logarithm; above 0 */
    GArray *samples;  /* of double, rising, the last above 0. A fixed time is one sample. */
} ServiceTime;

typedef struct {
    double hazard;
    double probability;
} Stress;

/* The harm by age. The result ends at the age by which all but about 1e-12 of it is done. */
MUST_CHECK RunningIntegral *job_harm(const ServiceTime *service, const Stress *stresses,
                                     guint count, GError **error);
