#include "model/stress/stream.h"

enum { MOST_SHORTENINGS = 100 };

#define SHORTENING 0.8

typedef struct {
    const Target *targets;
    guint count;
} Targets;

static double joint_harm(double age, void *data) {
    const Targets *set = data;
    double log_spared = 0;
    for (guint i = 0; i < set->count; i++) {
        const Target target = set->targets[i];
        log_spared += target.count * log1p(-fmin(1, running_integral_at(target.harm, age)));
    }
    return -expm1(log_spared);
}

Stream stream_of_base_rate(const Rate *rate) {
    return (Stream){rate, NULL, 1};
}

bool stream_of_jobs(const Rate *arrivals, const Target *targets, guint count, Stream *stream,
                    GError **error) {
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < count; i++) {
        const GArray *own = running_integral_edges(targets[i].harm);
        g_array_append_vals(edges, own->data, own->len);
    }
    running_integral_tidy_edges(edges);
    Targets set = {targets, count};
    *stream =
        (Stream){arrivals, running_integral_new(&(gsl_function){joint_harm, &set}, edges, error),
                 joint_harm(INFINITY, &set)};
    return stream->harm_integral != NULL;
}

void stream_clear(Stream *stream) {
    g_clear_pointer(&stream->harm_integral, running_integral_free);
}

static double last_harmful_age(const Stream *stream) {
    return stream->harm_integral != NULL ? running_integral_end(stream->harm_integral) : 0;
}

double stream_memory(const Stream *stream, double tolerance) {
    const double end = last_harmful_age(stream);
    const double peak = rate_peak(stream->rate);
    double age = end;
    for (int i = 0; end > 0 && i < MOST_SHORTENINGS; i++) {
        const double younger = age * SHORTENING;
        const double done = running_integral_at(stream->harm_integral, end) -
                            running_integral_at(stream->harm_integral, younger);
        if (peak * (stream->final_harm * (end - younger) - done) > tolerance) {
            break;
        }
        age = younger;
    }
    return age;
}

double stream_hazard(const Stream *stream, double hours, int64_t *budget) {
    const double oldest = fmin(hours, last_harmful_age(stream));
    const int64_t first = rate_step_at(stream->rate, hours - oldest);
    const int64_t last = rate_step_at(stream->rate, hours);
    *budget -= last - first + 1;
    if (*budget < 0) {
        return NAN;
    }
    double hazard = stream->final_harm * rate_integral(stream->rate, hours - oldest);
    if (stream->harm_integral == NULL) {
        return hazard;
    }
    double older = running_integral_at(stream->harm_integral, oldest);
    for (int64_t number = first; number <= last; number++) {
        const double end = rate_step(stream->rate, number + 1).from_hours;
        const double younger = running_integral_at(stream->harm_integral, hours - end);
        hazard += rate_step(stream->rate, number).per_hour * fmax(0, older - younger);
        older = younger;
    }
    return hazard;
}
