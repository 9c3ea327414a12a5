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

static inline Day *calendar_day(const Calendar *calendar, guint index) {
    return &g_array_index(calendar->days, Day, index);
}
