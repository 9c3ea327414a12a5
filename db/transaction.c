#include "db/transaction.h"

#include "db/query.h"

struct Transaction {
    Db *db;
};

static Transaction *begin(Db *db, const char *sql, GError **error) {
    if (!db_execute(db, sql, error)) {
        return NULL;
    }
    Transaction *transaction = g_new(Transaction, 1);
    transaction->db = db;
    return transaction;
}

Transaction *db_begin_write(Db *db, GError **error) {
    return begin(db, "BEGIN IMMEDIATE", error);
}

Transaction *db_begin_read(Db *db, GError **error) {
    return begin(db, "BEGIN", error);
}

bool db_commit(Transaction *transaction, GError **error) {
    return db_execute(transaction->db, "COMMIT", error);
}

void db_end(Transaction *transaction) {
    if (transaction != NULL && sqlite3_get_autocommit(transaction->db->handle) == 0) {
        /* Should this fail, the journal undoes the work when the file is next opened. */
        (void)sqlite3_exec(transaction->db->handle, "ROLLBACK", NULL, NULL, NULL);
    }
    g_free(transaction);
}
