/* The totals of the period just before the last fit's window. */
#pragma once

#include "core/headline.h"
#include "core/metric.h"
#include "db/database.h"

MUST_CHECK bool db_previous_write(Db *db, const Headline *previous, const Metrics *metrics,
                                  GError **error);
/* Leaves `previous` as it is if there is none. */
MUST_CHECK bool db_previous_read(Db *db, const Metrics *metrics, Headline *previous,
                                 GError **error);
