/* What a column's header says that it measures. Words count in any spelling, and in English,
 * Spanish, Portuguese, French, German and Indonesian. */
#pragma once

#include "core/unit.h"

typedef enum {
    /* Traffic, with the fittest to lead a report first. */
    MEASURE_DATA,
    MEASURE_USERS,
    MEASURE_DATA_RATE,
    MEASURE_THROUGHPUT, /* in KPI exports a quotient, of the time in which data flowed */
    MEASURE_CALLS,      /* or erlangs, packets and requests */
    /* May be traffic. */
    MEASURE_UNKNOWN,
    MEASURE_EVENTS, /* attempts, successes and failures */
    /* No traffic. */
    MEASURE_LOAD,    /* follows the traffic, but does not add up: utilisation, a user's speed */
    MEASURE_QUALITY, /* other ratios, signal levels, delays and settings */
    MEASURE_AVAILABILITY,
    MEASURE_DOWNTIME,
    MEASURE_LABEL, /* ids, codes and parts of the date */
} Measure;

typedef struct {
    Measure measure;
    MetricKind kind; /* that it has if it is taken as traffic */
    const char *unit;
    bool is_peak;
    int narrowness; /* 0 for a total, and more for ever smaller parts of one */
} Meaning;

/* `shown` is the unit that the column's cells show, and may be NULL. */
Meaning meaning_of(const char *header, const Unit *shown);

static inline bool measure_is_traffic(Measure measure) {
    return measure < MEASURE_UNKNOWN;
}

static inline bool measure_is_evidence(Measure measure) {
    return measure == MEASURE_AVAILABILITY || measure == MEASURE_DOWNTIME;
}
