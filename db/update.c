#include "db/update.h"

#include "db/checksums.h"
#include "db/database.h"
#include "db/journal.h"
#include "db/query.h"
#include "db/schema.h"

bool db_update_prepare(Db *db, const char *journal, GError **error) {
    int64_t format = 0;
    if (!schema_read_format(db, &format, error)) {
        return false;
    }
    /* A log has each page written twice. A new database has nothing to read yet, so it is filled
     * without one, and keeps readers waiting. */
    db->is_new = format == 0;
    return (!db->is_new || db_execute(db, "PRAGMA locking_mode = EXCLUSIVE", error)) &&
           schema_prepare(db, error) &&
           (journal == NULL || db_set_setting(db, "journal", journal, error)) &&
           (db->is_new || journal_choose(db, error));
}

static void roll_back(Db *db) {
    /* It fails if SQLite has done so already. */
    (void)db_roll_back(db, "ROLLBACK");
}

bool db_update_begin(Db *db, bool will_fit, GError **error) {
    db->is_updating = db_execute(db, "BEGIN EXCLUSIVE", error) &&
                      checksums_verify(db, will_fit ? CHECKSUMS_LOADED : CHECKSUMS_RECENT, error) &&
                      checksums_suspend(db, error);
    if (!db->is_updating) {
        roll_back(db);
    }
    return db->is_updating;
}

bool db_update_commit(Db *db, GError **error) {
    const bool ok = db_update_is_alive(db, error) && checksums_renew(db, error) &&
                    db_execute(db, "COMMIT", error);
    db->is_updating = false;
    if (!ok) {
        roll_back(db);
    }
    if (db->is_new) {
        /* Should this fail, the next update chooses again. */
        db->is_new =
            !(db_execute(db, "PRAGMA locking_mode = NORMAL", NULL) && journal_choose(db, NULL));
    }
    return ok;
}

bool db_update_settle(Db *db) {
    return journal_fold(db);
}
