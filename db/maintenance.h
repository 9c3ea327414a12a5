/* Maintenance windows. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "core/repeat.h"
#include "db/database.h"

MUST_CHECK bool db_maintenance_add(Db *db, SiteId site, const Recurrence *window, ImportId import,
                                   GError **error);

/* Drops windows from `since` on that earlier files at this import's path had, and it has not. */
MUST_CHECK bool db_maintenance_drop_cancelled(Db *db, ImportId import, Instant since,
                                              GError **error);

/* Adds the site's windows that end from `since` on; those for every site are under ALL_SITES. */
MUST_CHECK bool db_maintenance_read(Db *db, SiteId site, Instant since, SpanSet *windows,
                                    GError **error);

/* The names of sites that have maintenance windows and appear nowhere else. */
MUST_CHECK bool db_maintenance_strangers(Db *db, Tally *strangers, GError **error);

/* Warns, with each earlier version of the import's file, of windows that have gone from it though
 * they lie ahead, or within a month of its first. */
MUST_CHECK bool db_maintenance_note_gone(Db *db, ImportId import, GError **error);
