/* One site's outages and profiles, as each part of the result gets to see them in turn. */
#pragma once

#include "report/result/result.h"

typedef struct {
    Score *score;
    GArray *outages;       /* of OutageTimes */
    WeekProfile *profiles; /* one for each metric */
    bool *has_profile;
    GArray *lost; /* of double: for each piece of the site's downtime, one for each metric */
} SiteView;

SiteView site_view_new(const Result *result);
void site_view_clear(SiteView *view);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SiteView, site_view_clear)

/* Also reads the site's downtime into its score. */
MUST_CHECK bool site_view_read(SiteView *view, Db *db, const Result *result, Score *score,
                               GError **error);

static inline const double *site_view_lost(const SiteView *view, const Result *result,
                                           guint piece) {
    return &g_array_index(view->lost, double, (size_t)piece * result->metrics->len);
}

/* Adds the site's outages to its score, the calendar and the lists, and draws its sketch. */
void site_view_add_to_result(const SiteView *view, Result *result);
