/* Stores what the report needs of a site to apply a contract's rules, whichever they are. */
#pragma once

#include "db/database.h"
#include "fit/outages/history.h"

MUST_CHECK bool contract_store_site(Db *db, SiteId site, const History *history, Span window,
                                    GError **error);
