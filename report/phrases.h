/* Figures with their units, for people. What is unknown shows as "-". */
#pragma once

#include "core/figures.h"
#include "core/metric.h"
#include "core/number.h"

NumberText phrase_hours(double hours);
/* "30 days", "12.0 h". */
NumberText phrase_period(Seconds length);
/* "2.10 h to 2.93 h", or "over 2,375 h" with no upper end. */
char *phrase_hours_range(Interval interval);
NumberText phrase_percent(double share);

/* A mean or a loss: "3.10 GB/h", "33.1 users". */
char *phrase_rate(const Metric *metric, double value);
/* An amount over time: "1,200 GB", "860 user-hours". */
char *phrase_amount(const Metric *metric, double value);
