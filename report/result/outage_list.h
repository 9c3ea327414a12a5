/* The costliest outages, one by one. */
#pragma once

#include "db/outages.h"

/* Enough to work through; `outscore export outages` has them all. */
enum { MOST_OUTAGES_LISTED = 5000 };

typedef struct {
    SiteId site;
    const char *site_name;
    Span span;
    double impaired_hours;
    double downtime_hours;
    double cost;  /* what it is ranked by; 0 if not known */
    double *lost; /* one for each metric; its site's score owns them */
    OutageText text;
} ListedOutage;

typedef struct {
    GArray *outages; /* of ListedOutage; costliest first once finished */
    int64_t count;   /* of all that were offered */
    bool is_full;
} OutageList;

static inline const ListedOutage *outage_list_at(const OutageList *list, guint index) {
    return &g_array_index(list->outages, ListedOutage, index);
}
