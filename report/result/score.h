/* The figures of one scope: the network, a site, a group, a cause or a severity. */
#pragma once

#include "core/headline.h"
#include "core/week.h"
#include "db/outages.h"
#include "report/result/contract.h"
#include "report/result/service.h"

/* NaN where it can't be estimated. `mean` and `loss` are per hour for a volume. */
typedef struct {
    double mean;
    double loss;
    double loss_fraction;
    double lost;
} MetricScore;

/* How a site fails on its own, and what the network loses while it is wholly down. A partial outage
 * cuts nobody off, so it costs only the site's own demand, while that has a path. */
typedef struct {
    double mtbf_hours;
    double mttr_hours;
    double mean_depth;
    double full_share; /* of its downtime */
    double has_path;
    double sites;    /* without service, itself included */
    double *metrics; /* one for each metric */
} Stake;

static inline Outlook stake_outlook(const Stake *stake) {
    return (Outlook){stake->mtbf_hours, stake->mttr_hours, NAN, stake->mean_depth};
}

/* The cost is what was lost of the lead metric or, with no metrics, the hours again. */
typedef struct {
    double hours;
    double cost; /* NaN if it is known for no site */
} Toll;

static inline void toll_add(Toll *sum, Toll part) {
    sum->hours += part.hours;
    add_known(&sum->cost, part.cost);
}

/* Places among the result's sites, and that site's outages. */
typedef struct {
    guint site;
    guint outage;
} OutagePlace;

typedef struct {
    Span span; /* not cut to the window; ends at INSTANT_FOREVER while open */
    const char *cause;
    const char *ticket_ids;
    double downtime_hours;
    guint first_piece; /* of its site's downtime */
    guint end_piece;
    bool is_failure;
    bool is_repaired;
    OutagePlace origin; /* the outage upstream that it only echoes, or else itself */
    Toll cut_off;       /* at the sites that it left with no way out and no ticket */
} SiteOutage;

typedef struct {
    const Figures *fit;
    MetricScore *metrics; /* one for each of the result's metrics */
    double target;
    double money; /* what was lost, at the given prices */
    Sla sla;

    /* The rest is of sites only. */
    const char **groups; /* one for each of the result's group names; NULL for none */
    const char *target_text;
    Span in_service;  /* as the site list says, like the next */
    double users;     /* NaN if not given */
    GArray *downtime; /* of Downtime */
    SiteOutage *outages;
    guint outage_count;
    double *outages_lost; /* for each of them, one for each metric */
    Stake stake;
    OwnRecord own; /* these two only where the result has a service */
    SiteService service;
    double peak;                    /* of its profile in the lead metric */
    uint8_t sketch[HOURS_PER_WEEK]; /* that profile, in percent of the peak */
} Score;

static inline const Downtime *score_piece(const Score *site, guint index) {
    return &g_array_index(site->downtime, Downtime, index);
}

/* The place of the first of its outages that ends after `time`; their count if there is none. */
guint score_first_outage_after(const Score *site, Instant time);

/* Straight from the hours, so that it keeps its digits when it is tiny. */
double score_unavailability(const Score *score);

/* Per hour, like the plain loss. */
static inline double score_service_loss(const Score *site, guint metric) {
    return site->service.unavailability * site->metrics[metric].mean;
}

/* By the contract. False where there is no target, or the availability is unknown. */
bool score_misses_target(const Score *score);

/* The downtime that the target still allows, in hours; below 0 when it is missed. */
double score_budget_hours(const Score *score);

/* The share of all that the target allows that is used up; above 1 when it is missed. */
double score_budget_spent(const Score *score);

guint score_months_missed(const Score *score, const Contract *contract);

/* Orders by kind, and groups by column. */
int score_compare_families(const Score *a, const Score *b);
