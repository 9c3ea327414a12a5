/* What links and gateways add to the result. docs/report.md defines the figures. */
#pragma once

#include "core/figures.h"

typedef enum { ROUTE_GATEWAY, ROUTE_LINKED, ROUTE_NO_PATH, ROUTE_UNLINKED, ROUTE_COUNT } Route;

extern const char *const ROUTE_NAMES[ROUTE_COUNT];

/* A site's record without its symptoms, and without the time in which it was cut off anyway. */
typedef struct {
    double uptime_hours;
    double impaired_hours;
    double downtime_hours;
    double full_hours; /* of that downtime, with the whole site down */
    int64_t failures;
    int64_t repairs;
    int64_t symptoms;
} OwnRecord;

static inline double own_mtbf(const OwnRecord *own) {
    return own->failures > 0 ? own->uptime_hours / (double)own->failures : NAN;
}

static inline double own_mttr(const OwnRecord *own) {
    return own->repairs > 0 ? own->impaired_hours / (double)own->repairs : NAN;
}

typedef struct {
    Route route;
    double availability; /* NaN, like its complement, with no known way to a gateway */
    double unavailability;
    Interval estimate; /* of the availability; unknown if that is exact */
    double blame;      /* a share of the network's loss */
    const char *depends_on;
    guint dependents;
} SiteService;

/* A site or a link whose loss alone cuts off other sites. */
typedef struct {
    const char *name;
    const char *far_end; /* of a link; NULL for a site */
    guint dependents;
    double blame;
} WeakPoint;

typedef struct {
    guint link_count;
    guint gateway_count;
    guint sites_alone; /* with no known way to a gateway */
    int64_t symptoms;
    double symptom_hours;
    bool is_exact;
    double availability;
    double *losses; /* one for each metric */
    double cost;    /* the lead metric's loss, or else the hours without service per hour */
    double sites_blame;
    double links_blame;
    double unassigned_blame;
    GArray *weak_sites; /* of WeakPoint, most blamed first */
    GArray *weak_links;
} NetworkService;

void service_free(NetworkService *service);
