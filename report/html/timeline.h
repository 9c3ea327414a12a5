/* The time axis that the charts over the window share. It counts the calendar's days. */
#pragma once

#include "report/html/chart.h"
#include "report/result/result.h"

/* Days, weeks or multiples of four weeks: as fine as fits. */
guint timeline_days_per_bar(const Calendar *calendar);
/* "hour", "day", "week" or "28 days". */
char *timeline_step(const Calendar *calendar);
/* The span, the cost and whether any is major, of up to `count` days. */
Day timeline_sum_days(const Calendar *calendar, guint first, guint count);
void timeline_add_ticks(Chart *chart, const Result *result);
