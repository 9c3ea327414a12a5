#include "fit/traffic/demand.h"

#include "fit/traffic/counter.h"
#include "fit/traffic/sampling.h"

static ProfileFit fit_cell(const GArray *samples, MetricKind kind, ProfileRules rules,
                           Hourly *hourly) {
    g_autofree Seconds *lengths = g_new(Seconds, samples->len);
    g_autofree Sample *amounts = NULL;
    Timeline timeline = {(const Sample *)samples->data, lengths, samples->len, kind};
    sampling_lengths(timeline.samples, timeline.count, lengths);
    if (kind == METRIC_COUNTER) {
        amounts = g_memdup2(samples->data, samples->len * sizeof(Sample));
        timeline = (Timeline){amounts, lengths, counter_to_volumes(amounts, lengths, samples->len),
                              METRIC_VOLUME};
    }
    return profile_fit(timeline, rules, hourly);
}

ProfileFit demand_fit(const GArray *cells, guint metric, MetricKind kind, ProfileRules rules,
                      Hourly *hourly) {
    g_autoptr(GPtrArray) own = g_ptr_array_new();
    for (guint i = 0; i < cells->len; i++) {
        if (g_array_index(cells, CellSamples, i).metric == metric) {
            g_ptr_array_add(own, g_array_index(cells, CellSamples, i).samples);
        }
    }
    if (own->len == 1) {
        return fit_cell(g_ptr_array_index(own, 0), kind, rules, hourly);
    }
    g_autofree ProfileFit *fits = g_new(ProfileFit, own->len);
    for (guint i = 0; i < own->len; i++) {
        g_auto(Hourly) part = hourly_new(hourly->first_hour, hourly->count);
        fits[i] = fit_cell(g_ptr_array_index(own, i), kind, rules, &part);
        hourly_add_part(hourly, &part, week_profile_mean(&fits[i].profile));
    }
    const ProfileFit site = profile_sum_cells(fits, own->len);
    hourly_scale(hourly, week_profile_mean(&site.profile));
    return site;
}
