/* Makes tickets of the stored events of down/up logs. A site's are paired anew as far as a change
 * has any effect, so the outcome does not depend on the order of files. */
#pragma once

#include "db/events.h"

typedef struct {
    int64_t downs;
    int64_t lone_ups; /* that ended nothing */
} PairCounts;

/* After the import's last event was added. */
MUST_CHECK bool state_log_pair(Db *db, ImportId import, PairCounts *counts, GError **error);
/* For the aliases that a site list has just changed; with 0, for every site. */
MUST_CHECK bool state_log_pair_aliases(Db *db, ImportId site_list, GError **error);
MUST_CHECK bool state_log_remove_import(Db *db, ImportId import, GError **error);
