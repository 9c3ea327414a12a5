#include "model/stress/job_harm.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_interp.h>

/* Tails are cut after this many means, or this many deviations of a logarithm. */
enum { TAIL_MEANS = 30, TAIL_DEVIATIONS = 7 };

#define PANEL_GROWTH 1.5
#define FIRST_PANEL_SHARE 1e-7

typedef struct {
    const ServiceTime *service;
    const Stress *stresses;
    guint count;
    double log_mean;
    double log_deviation;
} Job;

static double share_longer(const GArray *samples, double hours) {
    const double *times = &g_array_index(samples, double, 0);
    if (hours < times[0]) {
        return 1;
    }
    const size_t last_not_longer = gsl_interp_bsearch(times, hours, 0, samples->len);
    return (double)(samples->len - 1 - last_not_longer) / samples->len;
}

static double still_running(const Job *job, double age) {
    switch (job->service->law) {
    case SERVICE_EXPONENTIAL:
        return exp(-age / job->service->mean);
    case SERVICE_LOGNORMAL:
        return gsl_cdf_lognormal_Q(age, job->log_mean, job->log_deviation);
    default:
        return share_longer(job->service->samples, age);
    }
}

static double harm_density(double age, void *data) {
    const Job *job = data;
    double density = 0;
    for (guint i = 0; i < job->count; i++) {
        const Stress stress = job->stresses[i];
        density += stress.probability * stress.hazard * exp(-stress.hazard * age);
    }
    return density * still_running(job, age);
}

/* The times at which P(W > w) jumps or turns fast. The last is where it has run out. */
static GArray *service_edges(const Job *job) {
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(double));
    if (job->service->law == SERVICE_SAMPLED) {
        return g_array_append_vals(edges, job->service->samples->data, job->service->samples->len);
    }
    if (job->service->law == SERVICE_EXPONENTIAL) {
        const double end = TAIL_MEANS * job->service->mean;
        return g_array_append_val(edges, end);
    }
    /* Long jobs weigh by their length, which moves the tail out by one deviation squared. */
    for (int z = -TAIL_DEVIATIONS; z <= TAIL_DEVIATIONS + ceil(job->log_deviation); z++) {
        const double edge = exp(job->log_mean + z * job->log_deviation);
        g_array_append_val(edges, edge);
    }
    return edges;
}

static GArray *panel_edges(const Job *job) {
    GArray *edges = service_edges(job);
    double weakest = INFINITY;
    double strongest = 0;
    for (guint i = 0; i < job->count; i++) {
        const double hazard = job->stresses[i].hazard;
        weakest = hazard > 0 ? fmin(weakest, hazard) : weakest;
        strongest = fmax(strongest, hazard);
    }
    const double longest = g_array_index(edges, double, edges->len - 1);
    const double end = strongest > 0 ? fmin(longest, TAIL_MEANS / weakest) : longest;
    const double first = FIRST_PANEL_SHARE * fmin(end, 1 / fmax(strongest, 1 / end));
    for (guint i = 0; i < edges->len; i++) {
        g_array_index(edges, double, i) = fmin(g_array_index(edges, double, i), end);
    }
    for (int i = 0; first * pow(PANEL_GROWTH, i - 1) < end; i++) {
        const double edge = i == 0 ? 0 : first * pow(PANEL_GROWTH, i - 1);
        g_array_append_val(edges, edge);
    }
    running_integral_tidy_edges(edges);
    return edges;
}

RunningIntegral *job_harm(const ServiceTime *service, const Stress *stresses, guint count,
                          GError **error) {
    Job job = {service, stresses, count, 0, 0};
    if (service->law == SERVICE_LOGNORMAL) {
        const double log_variance = log1p(gsl_pow_2(service->deviation / service->mean));
        job.log_mean = log(service->mean) - log_variance / 2;
        job.log_deviation = sqrt(log_variance);
    }
    g_autoptr(GArray) edges = panel_edges(&job);
    return running_integral_new(&(gsl_function){harm_density, &job}, edges, error);
}
