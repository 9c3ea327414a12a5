/* When the loss came: day by day, by hour of the week, and on days when many sites failed. */
#pragma once

#include "core/headline.h"
#include "core/week.h"

/* The cost is the lead metric's loss or, with no traffic, the hours of downtime. */
typedef struct {
    Span span;
    double downtime_hours; /* within the day, whenever the outage began */
    double cost;
    int64_t failed_sites;
    int64_t sites;  /* in service at some time of the day */
    Headline begun; /* of the outages that began on this day */
    bool is_major;
} Day;

typedef struct {
    GArray *days; /* of Day: the window's local days, or its hours if it has under three days */
    bool is_hourly;
    WeekProfile cost_by_hour;
    WeekProfile demand; /* the network's, in the lead metric */
    guint major_days;
} Calendar;

Calendar calendar_new(Span window, const Zone *zone, guint metric_count);
void calendar_clear(Calendar *calendar);

static inline Day *calendar_day(const Calendar *calendar, guint index) {
    return &g_array_index(calendar->days, Day, index);
}

/* The place of the day that holds `time`, or of the nearest one. */
guint calendar_find(const Calendar *calendar, Instant time);

/* `cost` is that of an hour down, by hour of the week. */
void calendar_add_downtime(Calendar *calendar, const Zone *zone, Span span,
                           const WeekProfile *cost);

/* `services` holds the Span in service of each scored site. */
void calendar_count_sites(Calendar *calendar, const GArray *services);

/* A major day has at least five failed sites and twice the usual number for the sites in service,
 * which chance would give in under one window in a hundred. */
void calendar_mark_major_days(Calendar *calendar);

/* `whole` less the outages that began on major days. The caller frees its metrics. */
Headline calendar_without_major_days(const Calendar *calendar, const Headline *whole,
                                     guint metric_count);
