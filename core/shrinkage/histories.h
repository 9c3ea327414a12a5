/* All that shrinking needs to know of the sites. It owns nothing. */
#pragma once

#include "core/shrinkage/outage_part.h"
#include "core/totals.h"

/* A site's exposure before and after the middle of the time. */
typedef struct {
    double hours[2];
} HalfHours;

typedef struct {
    size_t site_count;
    const Totals *totals;
    OutageParts parts;    /* by site, and then in order */
    const size_t *firsts; /* each site's first part, and then their count */
    Instant middle;
    const HalfHours *halves;
} Histories;

/* The `firsts` of parts that stand by site, as a new array. */
static inline size_t *parts_find_firsts(OutageParts parts, size_t site_count) {
    size_t *firsts = g_new0(size_t, site_count + 1);
    for (size_t i = 0; i < parts.count; i++) {
        firsts[parts.items[i].site + 1]++;
    }
    for (size_t i = 0; i < site_count; i++) {
        firsts[i + 1] += firsts[i];
    }
    return firsts;
}
