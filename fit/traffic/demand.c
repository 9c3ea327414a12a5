#include "fit/traffic/demand.h"

#include "fit/traffic/sleep.h"

#include <string.h>

static SpanSet *find_reporting(const Timeline *cells, guint count) {
    SpanSet *reporting = span_set_new();
    for (guint i = 0; i < count; i++) {
        Span run = SPAN_NONE;
        for (guint k = 0; k < cells[i].samples->len; k++) {
            const Span span = timeline_span(&cells[i], k);
            if (k > 0 && span.start > run.end) {
                span_set_add(reporting, run);
                run = span;
            }
            run = span_hull(run, span);
        }
        g_array_append_vals(reporting, &run, span_length(run) > 0 ? 1 : 0);
    }
    span_set_normalise(reporting);
    return reporting;
}

static void clear_timeline(gpointer timeline) {
    timeline_clear(timeline);
}

static bool is_share(const Metric *metric) {
    return metric->kind == METRIC_LEVEL && strcmp(metric->unit, "%") == 0;
}

GArray *demand_timelines(const GArray *cells, guint index, const Metric *metric, const Zone *zone) {
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(Timeline));
    g_array_set_clear_func(lines, clear_timeline);
    g_autoptr(GPtrArray) own = g_ptr_array_new();
    for (guint i = 0; i < cells->len; i++) {
        CellSamples *cell = &g_array_index(cells, CellSamples, i);
        if (cell->metric == index) {
            const Timeline line = timeline_new(cell->samples, cell->stated, metric->kind);
            g_array_append_val(lines, line);
            g_ptr_array_add(own, cell);
        }
    }
    g_autoptr(SpanSet) reporting = NULL;
    for (guint i = 0; !is_share(metric) && i < lines->len; i++) {
        Timeline *line = &g_array_index(lines, Timeline, i);
        const Timeline *availability =
            ((const CellSamples *)g_ptr_array_index(own, i))->availability;
        if ((lines->len == 1 && availability == NULL) || !sleep_is_possible(line)) {
            continue;
        }
        if (reporting == NULL) {
            reporting = find_reporting((const Timeline *)lines->data, lines->len);
        }
        g_autoptr(SpanSet) sleep = sleep_find(line, reporting, availability, zone);
        if (sleep->len > 0) {
            g_auto(Timeline) awake = *line;
            *line = sleep_fill(&awake, sleep);
        }
    }
    return lines;
}

ProfileFit demand_fit(const GArray *lines, const Metric *metric, ProfileRules rules,
                      Hourly *hourly) {
    if (lines->len == 1) {
        return profile_fit(&g_array_index(lines, Timeline, 0), rules, hourly);
    }
    g_autofree ProfileFit *fits = g_new(ProfileFit, lines->len);
    for (guint i = 0; i < lines->len; i++) {
        g_auto(Hourly) part = hourly_new(hourly->first_hour, hourly->count);
        fits[i] = profile_fit(&g_array_index(lines, Timeline, i), rules, &part);
        hourly_add_part(hourly, &part, week_profile_mean(&fits[i].profile));
    }
    const ProfileFit site = profile_join_cells(fits, lines->len, is_share(metric));
    hourly_scale(hourly, week_profile_mean(&site.profile));
    return site;
}
