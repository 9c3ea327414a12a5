/* The testimony of all sites, gathered one by one, and what follows from it together. It grows with
 * the tickets and the window, but not with the traffic. */
#pragma once

#include "fit/outages/history.h"
#include "fit/witness/census.h"
#include "fit/witness/depth_classes.h"
#include "fit/witness/rulings.h"
#include "fit/witness/upstream.h"

typedef struct {
    const TestimonyRules *rules;
    const Rulings *rulings; /* those that were applied */
    Census census;
    Upstream *upstream;
    ClockPolls *polls;
    DepthClasses classes;
    GArray *readings;       /* of Reading, until it is concluded */
    GArray *silences;       /* of SiteSilence */
    GArray *last_silences;  /* the same, from which their sites have not come back */
    GArray *contradictions; /* of Contradiction */
    GStringChunk *texts;
    double downtime; /* of the tickets as they are stated, in seconds */
    bool has_samples;
    Tally untelling; /* the sites at which no outage would show */

    /* These are known once it is concluded. */
    WitnessSummary summary;
    GArray *unticketed; /* of Unticketed */
    Tally gone_dark;    /* the sites of the last silences, where others went on */
    bool has_gone_dark_lately;
} Hearing;

/* `hearing` must be cleared even if this fails. */
MUST_CHECK bool hearing_open(Db *db, const Inventory *inventory, const TestimonyRules *rules,
                             const Rulings *rulings, Hearing *hearing, GError **error);
void hearing_clear(Hearing *hearing);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Hearing, hearing_clear)

/* What was counted of a site in the end. */
typedef struct {
    const GArray *rows; /* of Ticket */
    const History *history;
    const WeekProfile *profile; /* of the lead metric; NULL if not known */
    GHashTable *cell_shares;
} SiteAccount;

void hearing_add_testimony(Hearing *hearing, const SiteInput *input, const Testimony *testimony);
/* Only the warnings and the stored figures need these; rulings don't. */
void hearing_add_account(Hearing *hearing, const Site *site, const Testimony *testimony,
                         SiteAccount account);

/* After the last site. Puts both lists in order of length. */
void hearing_conclude(Hearing *hearing);

/* Adds the depths that were measured if any source takes them, and the outages with no ticket if
 * they count. */
void hearing_rule(const Hearing *hearing, Rulings *rulings);
