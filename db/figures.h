/* The figures of every scope of the last fit, and the checks on the whole network. */
#pragma once

#include "core/figures.h"
#include "core/metric.h"
#include "db/database.h"

/* `figures` is an array of Figures, which reading gives back in the same order. */
MUST_CHECK bool db_figures_write(Db *db, const GArray *figures, const Metrics *metrics,
                                 GError **error);
MUST_CHECK bool db_figures_read(Db *db, const Metrics *metrics, GArray *figures,
                                GStringChunk *texts, GError **error);

MUST_CHECK bool db_checks_write(Db *db, const NetworkChecks *checks, GError **error);
MUST_CHECK bool db_checks_read(Db *db, NetworkChecks *checks, GError **error);
