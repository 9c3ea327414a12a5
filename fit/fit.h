/* The second stage: from the loaded data to the fits, all in the database. */
#pragma once

#include "db/database.h"
#include "fit/settings.h"

/* Replaces the last fit, in one transaction. */
MUST_CHECK bool fit_run(Db *db, const FitSettings *settings, GError **error);
