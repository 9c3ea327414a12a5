/* Other names of listed sites. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "db/database.h"

/* Sets `owner` to the site that has the alias: `site`, unless another had it first. */
MUST_CHECK bool db_alias_add(Db *db, SiteId alias, SiteId site, ImportId import, SiteId *owner,
                             GError **error);

/* Takes back the aliases that earlier files at this import's path gave, and those of no site. */
MUST_CHECK bool db_aliases_clear(Db *db, ImportId import, GError **error);

/* Names that are both an alias and a listed site. */
MUST_CHECK bool db_aliases_listed(Db *db, Tally *names, GError **error);

/* Sites with traffic of one cell and metric under two names at once. */
MUST_CHECK bool db_aliases_overlapping(Db *db, Tally *sites, GError **error);

/* Adds the series of this one's cell and metric under each of its site's names, itself included. */
MUST_CHECK bool db_alias_twin_series(Db *db, SeriesId series, GArray *twins, GError **error);
