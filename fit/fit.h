/* The second stage: from the loaded data to the fits, all in the database. */
#pragma once

#include "db/database.h"
#include "fit/settings.h"
#include "fit/sites/site_fit.h"

/* Whether anything is loaded that a fit could be made of: tickets, traffic, or a site list with a
 * window that is given. */
MUST_CHECK bool fit_has_input(Db *db, const FitSettings *settings, bool *has_input, GError **error);

/* Fits the sites alone, and shows each to the visitor. Writes nothing. */
MUST_CHECK bool fit_survey(Db *db, const Inventory *inventory, const FitSettings *settings,
                           SiteVisitor *visitor, Notices *warnings, GError **error);

/* Replaces the last fit, in one transaction. */
MUST_CHECK bool fit_run(Db *db, const FitSettings *settings, GError **error);
