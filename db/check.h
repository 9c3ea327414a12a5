/* Looks for damage in the whole database, and changes nothing. */
#pragma once

#include "db/database.h"

typedef struct {
    GPtrArray *faults;   /* a sentence for each */
    GString *repair;     /* SQL that removes what is damaged, and trusts the rest */
    bool breaks_file;    /* so that the repair does not help */
    bool loses_traffic;  /* the repair deletes blocks */
    bool doubts_records; /* the repair accepts loaded rows of which some are wrong */
} Damage;

Damage damage_new(void);
void damage_clear(Damage *damage);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Damage, damage_clear)

/* An older format is migrated in a temporary copy. Damage may also make this fail. */
MUST_CHECK bool db_check(Db *db, Damage *damage, GError **error);

/* Takes a failure to open or check as one more fault; fails with it if it does not tell of damage.
 */
MUST_CHECK bool damage_take_error(Damage *damage, const GError *cause, GError **error);
