#include "fit/sites/site_profiles.h"

#include "fit/traffic/demand.h"

#include <math.h>
#include <string.h>

/* Undisturbed samples come before disturbed ones, and those in the rules' range before any. */
static ProfileFit fit_best_samples(const SiteInput *input, guint index, const Metric *metric,
                                   ProfileRules rules, Hourly *hourly, bool found[FINDING_COUNT]) {
    const Span ranges[] = {span_clip(rules.range, input->site->service), input->site->service};
    ProfileFit fit = {.hours_seen = 0};
    for (int attempt = 0; attempt < 4 && fit.hours_seen == 0; attempt++) {
        const bool is_any_time = attempt % 2 == 1;
        rules.range = ranges[is_any_time];
        rules.takes_slightly_disturbed = attempt >= 2;
        fit = demand_fit(input->traffic.cells, index, metric, rules, hourly);
        found[FINDING_OTHER_TRAFFIC] |= fit.hours_seen > 0 && is_any_time;
        found[FINDING_DISTURBED_TRAFFIC] |= fit.hours_seen > 0 && rules.takes_slightly_disturbed;
    }
    return fit;
}

static void fall_back_on_list(const Site *site, const Metric *metric, ProfileFit *fit) {
    if (fit->hours_seen == 0 && strcmp(metric->name, "users") == 0 &&
        metric->kind == METRIC_LEVEL && !isnan(site->users)) {
        for (; fit->hours_seen < HOURS_PER_WEEK; fit->hours_seen++) {
            fit->profile.hours[fit->hours_seen] = site->users;
        }
    }
}

static void note_gaps(const ProfileFit *fit, bool found[FINDING_COUNT]) {
    const bool has_samples = fit->reach.start < fit->reach.end;
    found[has_samples ? FINDING_UNUSABLE_TRAFFIC : FINDING_NO_TRAFFIC] |= fit->hours_seen == 0;
    found[FINDING_THIN_PROFILE] |= fit->hours_seen > 0 && fit->hours_seen < HOURS_PER_WEEK / 2;
}

SiteProfiles site_profiles_fit(const SiteInput *input, const SpanSet *disturbed,
                               const Metrics *metrics, const Periods *periods, const Zone *zone) {
    SiteProfiles profiles = {.count = metrics->len,
                             .fits = g_new(ProfileFit, metrics->len),
                             .hourly = g_new(Hourly, metrics->len)};
    const ProfileRules rules = {zone, periods->profile_range, disturbed, false};
    const Span hours = periods->traffic_hours;
    for (guint i = 0; i < metrics->len; i++) {
        const Metric *metric = metrics_at(metrics, i);
        profiles.hourly[i] = hourly_new(hours.start, (size_t)span_length(hours));
        profiles.fits[i] =
            fit_best_samples(input, i, metric, rules, &profiles.hourly[i], profiles.found);
        fall_back_on_list(input->site, metric, &profiles.fits[i]);
        note_gaps(&profiles.fits[i], profiles.found);
    }
    profiles.found[FINDING_CELLS_AND_TOTAL] = input->traffic.has_cells_and_total;
    return profiles;
}

void site_profiles_clear(SiteProfiles *profiles) {
    for (guint i = 0; i < profiles->count; i++) {
        hourly_clear(&profiles->hourly[i]);
    }
    g_free(profiles->fits);
    g_free(profiles->hourly);
    *profiles = (SiteProfiles){.count = 0};
}
