/* Figures with their units, for people. What is unknown shows as "-". */
#pragma once

#include "core/metric.h"
#include "core/number.h"

NumberText phrase_hours(double hours);
NumberText phrase_percent(double share);

/* A mean or a loss: "3.10 GB/h", "33.1 users". */
char *phrase_rate(const Metric *metric, double value);
/* An amount over time: "1,200 GB", "860 user-hours". */
char *phrase_amount(const Metric *metric, double value);
