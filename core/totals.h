/* A record of outages, summed up. */
#pragma once

#include "core/instant.h"

/* Seconds and counts. Where all depths are 1 they are whole, so that sums over sites are exact. */
typedef struct {
    Seconds service; /* less the time in which nobody watched */
    Seconds planned;
    Seconds impaired;
    double downtime;
    int64_t failures;
    int64_t repairs;
} Totals;

static inline Seconds totals_uptime(Totals totals) {
    return totals.service - totals.planned - totals.impaired;
}

static inline double totals_downtime_hours(Totals totals) {
    return totals.downtime / HOUR;
}
