/* Fills the result's calendar, and finds its major days. */
#pragma once

#include "db/outages.h"
#include "report/result/calendar.h"

Calendar calendar_new(Span window, const Zone *zone, guint metric_count);

/* The place of the day that holds `time`, or of the nearest one. */
guint calendar_find(const Calendar *calendar, Instant time);

/* `cost` is that of an hour down, by hour of the week. */
void calendar_add_downtime(Calendar *calendar, const Zone *zone, const Downtime *piece,
                           const WeekProfile *cost);

/* `services` holds the Span in service of each scored site. */
void calendar_count_sites(Calendar *calendar, const GArray *services);

/* A major day has at least five failed sites and twice the usual number for the sites in service,
 * which chance would give in under one window in a hundred. */
void calendar_mark_major_days(Calendar *calendar);

/* `whole` less the outages that began on major days. The caller frees its metrics. */
Headline calendar_without_major_days(const Calendar *calendar, const Headline *whole,
                                     guint metric_count);
