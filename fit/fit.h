/* The second stage: from the loaded data to the fits, all in the database. */
#pragma once

#include "db/database.h"
#include "fit/settings.h"

/* Whether anything is loaded that a fit could be made of: tickets, traffic, or a site list with a
 * window that is given. */
MUST_CHECK bool fit_has_input(Db *db, const FitSettings *settings, bool *has_input, GError **error);

/* Replaces the last fit, in one transaction. */
MUST_CHECK bool fit_run(Db *db, const FitSettings *settings, GError **error);
