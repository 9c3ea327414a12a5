/* The maintenance windows that come again. Only their rules are stored. */
#pragma once

#include "core/records.h"
#include "db/database.h"

typedef struct Repeats Repeats;

/* They are followed as far as `until`. NULL on failure. */
MUST_CHECK Repeats *db_repeats_read(Db *db, Instant until, GError **error);
void repeats_free(Repeats *repeats);

/* Adds to what db_maintenance_read gives, which is only the first window of each. */
void repeats_add_windows(const Repeats *repeats, SiteId site, Instant since, SpanSet *windows);
