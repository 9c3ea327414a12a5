/* Survival of devices whose hazard is a base rate plus the stress of the jobs in service.
 *
 * Source: Traylor, "Modelling Network Reliability More Simply Using Probability". With job_harm.h's
 * harm, S(t) = exp(-integral of base(s) ds - integral of arrivals(s) harm(t - s) ds), which equals
 * the slides' form. Devices with their own streams are independent, and go into the structure
 * function. A shared stream reaches every device, each with its own stress and service time: each
 * product of the expanded structure function then gains that stream's factor (stream.h). Valid for
 * Poisson arrivals that are all served at once, a start with no job, and no repair. */
#pragma once

#include "model/blocks/diagram.h"
#include "model/chance.h"
#include "model/stress/stream.h"

typedef struct {
    Rate *base_rate;
    Rate *arrivals;        /* its own; NULL for none */
    RunningIntegral *harm; /* from job_harm; NULL if no job reaches it */
} Device;

typedef struct {
    const Diagram *diagram;
    const Device *kinds;
    guint kind_count;
    const guint *kind_of_part;
    const Rate *shared_arrivals; /* NULL for none */
} Workload;

typedef struct StressModel StressModel;

/* What the workload points to must outlive the model. */
MUST_CHECK StressModel *stress_new(const Workload *workload, GError **error);
void stress_free(StressModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StressModel, stress_free)

/* With a shared stream, `down` is NaN where it is too small to tell from rounding. */
MUST_CHECK bool stress_survival(const StressModel *model, double hours, Chance *survival,
                                GError **error);

guint stress_device_count(const StressModel *model);

/* The model in two halves: its streams, and the survival given each one's cumulative hazard. */
const GArray *stress_streams(const StressModel *model);
Chance stress_combine(const StressModel *model, const double *hazards);
/* The work of one stress_combine, in the steps of stream_hazard. */
int64_t stress_combine_cost(const StressModel *model);
