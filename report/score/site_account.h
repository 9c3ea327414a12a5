/* One site's exposure and downtime under the contract's rules. */
#pragma once

#include "report/score/schedule.h"
#include "report/score/scopes.h"

typedef struct {
    Result *result;
    Scopes *scopes;
    const SpanSet *common; /* the maintenance of all sites */
    guint site;            /* its place in the result */
    const Schedule *schedule;
    const SpanSet *unexposed; /* its own */
    const GArray *divided;    /* of ContractPiece */
} SiteBooks;

/* Adds to the accounts of the site, and of the scopes of its tickets, and to the deductions. */
void site_account_settle(const SiteBooks *books);
