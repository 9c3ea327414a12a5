/* Makes tickets of the stored events of down/up logs. A site's are paired anew whenever its events
 * change, so the outcome does not depend on the order of files. */
#pragma once

#include "db/events.h"

typedef struct {
    int64_t downs;
    int64_t lone_ups; /* that ended nothing */
} PairCounts;

/* For the sites that this import has events of. */
MUST_CHECK bool state_log_pair(Db *db, ImportId import, PairCounts *counts, GError **error);
MUST_CHECK bool state_log_pair_all(Db *db, GError **error);
MUST_CHECK bool state_log_remove_import(Db *db, ImportId import, GError **error);
