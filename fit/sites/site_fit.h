/* All the arithmetic on one site. It touches no database, so it can run on any thread. */
#pragma once

#include "core/headline.h"
#include "fit/scopes/scope.h"
#include "fit/sites/site_profiles.h"
#include "fit/witness/hearing.h"

typedef struct SiteVisitor SiteVisitor;

/* The same for every site of a fit. */
typedef struct {
    const Zone *zone;
    Seconds merge_gap;
    Periods periods;
    const Metrics *metrics;
    int lead_metric;
    Instant traffic_end; /* of all sites */
    ScopeRules scope;
    SiteVisitor *visitor; /* NULL, or it gets each scored site in place of the database */
    TestimonyRules testimony;
    const Rulings *rulings;
    bool is_hearing_only; /* nothing but the testimony is wanted */
} SiteRules;

typedef struct {
    Testimony testimony;
    GArray *rows;    /* of Ticket: the testimony's, with the rulings applied */
    GArray *tickets; /* the same as SettledTicket */
    History history;
    UnendedDowntime unended;
    SiteProfiles profiles;
    Headline previous; /* its part of the network's */
    SiteRecord record; /* this and the figures only if it was in service in the window */
    Figures figures;
} SiteFit;

struct SiteVisitor {
    void (*visit)(SiteVisitor *visitor, const Site *site, const SiteFit *fit);
    void (*conclude)(SiteVisitor *visitor, const Hearing *hearing); /* after the last site */
};

/* `fit` points into `input`, and must be cleared even if this fails. */
MUST_CHECK bool site_fit_run(const SiteInput *input, const SiteRules *rules, SiteFit *fit,
                             GError **error);
void site_fit_clear(SiteFit *fit);

static inline bool site_fit_wants_more_samples(const SiteFit *fit) {
    return fit->profiles.wants_more_samples || fit->testimony.wants_more_samples;
}

static inline bool site_fit_is_scored(const SiteFit *fit) {
    return span_length(fit->history.exposure.observed) > 0;
}
