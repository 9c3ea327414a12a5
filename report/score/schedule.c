#include "report/score/schedule.h"

#include "core/service_hours.h"

struct Schedules {
    const Result *result;
    const SpanSet *common;
    SpanSet *holidays; /* that touch the window */
    GHashTable *by_text;
};

Seconds schedule_hours_within(const Schedule *schedule, Span span) {
    return service_hours_within(&schedule->week, schedule->zone, span);
}

Seconds schedule_service_within(const Schedule *schedule, Span span) {
    const SpanSet *holidays = schedule->holidays;
    Seconds total = schedule_hours_within(schedule, span);
    for (guint i = span_set_first_after(holidays, span.start);
         i < holidays->len && span_set_at(holidays, i).start < span.end; i++) {
        total -= schedule_hours_within(schedule, span_clip(span_set_at(holidays, i), span));
    }
    return total;
}

static void free_schedule(gpointer data) {
    Schedule *schedule = data;
    span_index_clear(&schedule->week);
    g_free(schedule->months);
    g_free(schedule);
}

Schedules *schedules_new(const Result *result, const SpanSet *common) {
    Schedules *schedules = g_new(Schedules, 1);
    *schedules = (Schedules){result, common, span_set_new(),
                             g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_schedule)};
    const GArray *midnights = result->settings->terms.holidays;
    for (guint i = 0; midnights != NULL && i < midnights->len; i++) {
        const WallTime midnight = g_array_index(midnights, WallTime, i);
        const Span day = {zone_resolve(result->zone, midnight).earlier,
                          zone_resolve(result->zone, midnight + DAY).earlier};
        span_set_add(schedules->holidays, span_clip(day, result->summary.window));
    }
    span_set_normalise(schedules->holidays);
    return schedules;
}

void schedules_free(Schedules *schedules) {
    g_array_unref(schedules->holidays);
    g_hash_table_unref(schedules->by_text);
    g_free(schedules);
}

static Schedule *schedule_new(const Schedules *schedules, SpanSet *week) {
    const Contract *contract = &schedules->result->contract;
    Schedule *schedule = g_new(Schedule, 1);
    *schedule = (Schedule){span_index_new(week), schedules->result->zone, schedules->holidays,
                           g_new0(Seconds, contract->months->len)};
    for (guint month = 0; month < contract->months->len; month++) {
        g_autoptr(SpanSet) parts = span_set_new();
        span_set_cut(schedules->common, contract_month(contract, month)->span, parts);
        for (guint i = 0; i < parts->len; i++) {
            schedule->months[month] += schedule_service_within(schedule, span_set_at(parts, i));
        }
    }
    return schedule;
}

const Schedule *schedules_find(Schedules *schedules, const char *text) {
    text = text != NULL ? text : schedules->result->settings->terms.service_hours;
    text = text != NULL ? text : "Mon-Sun";
    Schedule *schedule = g_hash_table_lookup(schedules->by_text, text);
    if (schedule != NULL) {
        return schedule;
    }
    g_autoptr(SpanSet) week = span_set_new();
    if (service_hours_parse(text, week)) {
        schedule = schedule_new(schedules, g_steal_pointer(&week));
        g_hash_table_insert(schedules->by_text, (gpointer)text, schedule);
    }
    return schedule;
}

bool schedules_have_holidays(const Schedules *schedules) {
    return schedules->holidays->len > 0;
}
