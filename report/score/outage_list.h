/* The costliest of a stream of outages, in bounded memory. */
#pragma once

#include "db/outages.h"

/* Enough to work through; `outscore export outages` has them all. */
enum { MOST_OUTAGES_LISTED = 5000 };

typedef struct {
    SiteId site;
    const char *site_name;
    Span span;
    double downtime_hours;
    double cost;  /* what it is ranked by; 0 if not known */
    double *lost; /* one for each metric */
    OutageText text;
} ListedOutage;

typedef struct {
    GArray *outages; /* of ListedOutage; costliest first once finished */
    int64_t count;   /* of all that were offered */
    guint metric_count;
    bool is_full;
} OutageList;

OutageList outage_list_new(guint metric_count);
void outage_list_clear(OutageList *list);

/* Copies `outage.lost` if it keeps the outage. */
void outage_list_offer(OutageList *list, ListedOutage outage);

/* Puts the list in order, and reads the texts. */
MUST_CHECK bool outage_list_finish(OutageList *list, Db *db, GStringChunk *texts, GError **error);

static inline const ListedOutage *outage_list_at(const OutageList *list, guint index) {
    return &g_array_index(list->outages, ListedOutage, index);
}
