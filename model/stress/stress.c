#include "model/stress/stress.h"

#include "model/blocks/blocks.h"
#include "model/blocks/expansion.h"

/* Each kind has these two streams. After them comes the shared stream, once for each term. */
enum { BASE_STREAM, OWN_STREAM, STREAMS_PER_KIND };
enum { MOST_PANELS = 1000000, MOST_STEPS = 20000000, DECISIONS_PER_STEP = 16 };

/* A sum below this share of its terms has fewer than five good digits. */
#define CANCELLED 1e-10

struct StressModel {
    Workload workload;
    Rate *no_arrivals;
    GArray *streams;
    GArray *terms; /* NULL without a shared stream */
    gsize panels;
};

static void clear_stream(gpointer stream) {
    stream_clear(stream);
}

static bool add_jobs(StressModel *model, const Rate *arrivals, const Target *targets, guint count,
                     GError **error) {
    Stream stream = stream_of_base_rate(model->no_arrivals);
    if (arrivals != NULL && count > 0) {
        if (!stream_of_jobs(arrivals, targets, count, &stream, error)) {
            return false;
        }
        model->panels += running_integral_edges(stream.harm_integral)->len;
    }
    g_array_append_val(model->streams, stream);
    return model->panels <= MOST_PANELS ||
           error_set(error, ERROR_USAGE,
                     "past the limit of %d panels of integration; use fewer unlike devices, or "
                     "fewer sampled service times",
                     MOST_PANELS);
}

static bool add_shared(StressModel *model, GError **error) {
    const Workload *load = &model->workload;
    model->terms = expansion_new(load->diagram, load->kind_of_part, load->kind_count, error);
    g_autofree Target *targets = g_new(Target, load->kind_count);
    bool ok = model->terms != NULL;
    for (guint i = 0; ok && i < model->terms->len; i++) {
        const guint *powers = g_array_index(model->terms, Term, i).powers;
        guint count = 0;
        for (guint kind = 0; kind < load->kind_count; kind++) {
            if (powers[kind] > 0 && load->kinds[kind].harm != NULL) {
                targets[count++] = (Target){load->kinds[kind].harm, powers[kind]};
            }
        }
        ok = add_jobs(model, load->shared_arrivals, targets, count, error);
    }
    return ok;
}

StressModel *stress_new(const Workload *workload, GError **error) {
    g_autoptr(StressModel) model = g_new(StressModel, 1);
    *model = (StressModel){.workload = *workload,
                           .no_arrivals = rate_constant(0),
                           .streams = g_array_new(FALSE, FALSE, sizeof(Stream))};
    g_array_set_clear_func(model->streams, clear_stream);
    for (guint kind = 0; kind < workload->kind_count; kind++) {
        const Device *device = &workload->kinds[kind];
        const Stream base = stream_of_base_rate(device->base_rate);
        g_array_append_val(model->streams, base);
        if (!add_jobs(model, device->arrivals, &(Target){device->harm, 1},
                      device->harm != NULL ? 1 : 0, error)) {
            return NULL;
        }
    }
    return workload->shared_arrivals == NULL || add_shared(model, error) ? g_steal_pointer(&model)
                                                                         : NULL;
}

void stress_free(StressModel *model) {
    if (model != NULL) {
        rate_free(model->no_arrivals);
        g_array_unref(model->streams);
        g_clear_pointer(&model->terms, g_array_unref);
        g_free(model);
    }
}

guint stress_device_count(const StressModel *model) {
    return model->workload.diagram->part_count;
}

const GArray *stress_streams(const StressModel *model) {
    return model->streams;
}

static double own_hazard(const double *hazards, gsize kind) {
    return hazards[STREAMS_PER_KIND * kind + BASE_STREAM] +
           hazards[STREAMS_PER_KIND * kind + OWN_STREAM];
}

static Chance combine_independent(const Workload *load, const double *hazards) {
    g_autofree Chance *parts = g_new(Chance, load->diagram->part_count);
    for (guint i = 0; i < load->diagram->part_count; i++) {
        const guint kind = load->kind_of_part[i];
        parts[i] = i > 0 && kind == load->kind_of_part[i - 1]
                       ? parts[i - 1]
                       : chance_of_hazard(own_hazard(hazards, kind));
    }
    return blocks_chance(load->diagram, parts);
}

/* The weights sum to 1, so the same sum over the terms' failures is the system's. */
static Chance combine_shared(const StressModel *model, const double *hazards) {
    const guint kinds = model->workload.kind_count;
    Chance sum = {0, 0};
    double magnitude = 0;
    for (guint i = 0; i < model->terms->len; i++) {
        const Term *term = &g_array_index(model->terms, Term, i);
        double hazard = hazards[STREAMS_PER_KIND * kinds + i];
        for (guint kind = 0; kind < kinds; kind++) {
            hazard += term->powers[kind] > 0 ? term->powers[kind] * own_hazard(hazards, kind) : 0;
        }
        const Chance together = chance_of_hazard(hazard);
        sum.up += term->weight * together.up;
        sum.down += term->weight * together.down;
        magnitude += fabs(term->weight) * together.down;
    }
    if (sum.up < 0.5) {
        return (Chance){fmax(0, sum.up), 1 - fmax(0, sum.up)};
    }
    return (Chance){1 - fmax(0, sum.down), sum.down >= CANCELLED * magnitude ? sum.down : NAN};
}

Chance stress_combine(const StressModel *model, const double *hazards) {
    return model->terms != NULL ? combine_shared(model, hazards)
                                : combine_independent(&model->workload, hazards);
}

int64_t stress_combine_cost(const StressModel *model) {
    return model->streams->len / 2 + model->workload.diagram->count / DECISIONS_PER_STEP;
}

bool stress_survival(const StressModel *model, double hours, Chance *survival, GError **error) {
    g_autofree double *hazards = g_new0(double, model->streams->len);
    int64_t budget = MOST_STEPS;
    for (guint i = 0; i < model->streams->len; i++) {
        hazards[i] = stream_hazard(&g_array_index(model->streams, Stream, i), hours, &budget);
    }
    if (budget < 0) {
        return error_set(error, ERROR_USAGE,
                         "past the limit of %d changes of the arrival rate within a job's life",
                         MOST_STEPS);
    }
    *survival = stress_combine(model, hazards);
    return true;
}
