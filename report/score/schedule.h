/* When the contract promises service: each site's hours of the week, less the holidays. */
#pragma once

#include "report/result/result.h"

typedef struct {
    SpanIndex week;
    const Zone *zone;
    const SpanSet *holidays;
    Seconds *months; /* of service in each of the contract's, less the maintenance of all sites */
} Schedule;

/* How much of the span lies in its hours: on any day, and on days that are no holidays. */
Seconds schedule_hours_within(const Schedule *schedule, Span span);
Seconds schedule_service_within(const Schedule *schedule, Span span);

/* Sites with the same hours share one schedule. */
typedef struct Schedules Schedules;

/* `common` is the maintenance of all sites, and must last as long. */
Schedules *schedules_new(const Result *result, const SpanSet *common);
void schedules_free(Schedules *schedules);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Schedules, schedules_free)

/* NULL for hours that can't be read. With no text, they are those of --service-hours. */
const Schedule *schedules_find(Schedules *schedules, const char *text);

bool schedules_have_holidays(const Schedules *schedules);
