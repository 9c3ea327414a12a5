#include "db/transaction.h"

#include "db/query.h"

struct Transaction {
    Db *db;
    bool is_inner;
    bool is_committed;
};

static Transaction *begin(Db *db, const char *sql, GError **error) {
    const bool is_inner = sqlite3_get_autocommit(db->handle) == 0;
    if (!db_update_is_alive(db, error) ||
        !db_execute(db, is_inner ? "SAVEPOINT nested" : sql, error)) {
        return NULL;
    }
    return g_memdup2(&(Transaction){db, is_inner, false}, sizeof(Transaction));
}

/* With a rollback journal, a lesser lock would wait for a reader anew at each page that spills. */
Transaction *db_begin_write(Db *db, GError **error) {
    return begin(db, "BEGIN EXCLUSIVE", error);
}

Transaction *db_begin_read(Db *db, GError **error) {
    return begin(db, "BEGIN", error);
}

bool db_commit(Transaction *transaction, GError **error) {
    transaction->is_committed =
        db_execute(transaction->db, transaction->is_inner ? "RELEASE nested" : "COMMIT", error);
    return transaction->is_committed;
}

void db_end(Transaction *transaction) {
    if (transaction != NULL && !transaction->is_committed) {
        Db *db = transaction->db;
        if (!transaction->is_inner || !db_roll_back(db, "ROLLBACK TO nested; RELEASE nested")) {
            /* Should this fail too, the journal undoes the work when the file is next opened. */
            (void)db_roll_back(db, "ROLLBACK");
        }
    }
    g_free(transaction);
}
