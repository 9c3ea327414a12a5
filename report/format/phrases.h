/* Figures with their units, for people. What is unknown shows as "-". */
#pragma once

#include "core/figures.h"
#include "core/metric.h"
#include "core/number.h"
#include "core/zone.h"

NumberText phrase_hours(double hours);
/* "30 days", "12 h". */
NumberText phrase_period(Seconds length);
/* "2.10 h to 2.93 h", or "over 2,375 h" with no upper end. */
char *phrase_hours_range(Interval interval);
NumberText phrase_percent(double share);
/* With the digits that it takes to show on which side of `target` it lies, if there is one. */
NumberText phrase_against(double share, double target);
/* As it was typed: "99.9%". */
NumberText phrase_target(double share);

/* A mean or a loss: "3.10 GB/h", "33.1 users". */
char *phrase_rate(const Metric *metric, double value);
/* An amount over time: "1,200 GB", "860 user-hours". */
char *phrase_amount(const Metric *metric, double value);

/* Their units alone. */
char *phrase_rate_unit(const Metric *metric);
char *phrase_amount_unit(const Metric *metric);

/* "1,200 EUR". */
char *phrase_money(const char *currency, double amount);

/* A cause or a severity, which a ticket may lack. */
const char *phrase_label(const char *name);

/* "12%", "0.4%", "<0.1%": for shares of a whole. */
char *phrase_rough_percent(double share);

/* "2.10 to 2.93 GB/h", "114 to 169". */
char *phrase_range(Interval interval, const char *unit);
char *phrase_count_range(Interval interval);

/* "1 Sep", "1 Sep 2025". */
char *phrase_day(const Zone *zone, Instant time, bool with_year);
/* "1 Sep 2025 to 23 Nov 2025": whole days by their first and last, and else by the clock. */
char *phrase_window(const Zone *zone, Span window);
