#include "ingest/ledger/undo.h"

#include "db/traffic.h"
#include "ingest/tickets/families.h"
#include "ingest/tickets/state_log.h"

bool ingest_remove(Db *db, RecordKind kind, ImportId import, GError **error) {
    switch (kind) {
    case KIND_TICKETS:
        return state_log_remove_import(db, import, error) &&
               ticket_families_remove_import(db, import, error);
    case KIND_TRAFFIC:
        return db_traffic_remove_import(db, import, error);
    default:
        return db_snapshot_undo(db, kind, import, error) &&
               (kind != KIND_SITES || state_log_pair_aliases(db, 0, error));
    }
}

bool ingest_undo(Db *db, ImportId import, UndoCounts *counts, GError **error) {
    g_autoptr(GArray) imports = g_array_new(FALSE, FALSE, sizeof(ImportId));
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    RecordKind kind = KIND_TICKETS;
    bool was_refused = false;
    if (transaction == NULL || !db_undo_refusal(db, import, &was_refused, error) ||
        !db_undo_find(db, import, &kind, imports, error)) {
        return false;
    }
    if (imports->len == 0 && !was_refused) {
        return error_set(error, ERROR_DATABASE,
                         "%s: no import %" G_GINT64_FORMAT
                         " is loaded; `outscore status` lists them",
                         db_path(db), import);
    }
    for (guint i = 0; i < imports->len; i++) {
        const ImportId id = g_array_index(imports, ImportId, i);
        if (!ingest_remove(db, kind, id, error) || !db_undo_finish(db, id, counts, error)) {
            return false;
        }
    }
    return db_commit(transaction, error);
}

bool ingest_undo_gone_rows(Db *db, ImportId entry, GError **error) {
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    return transaction != NULL && ticket_families_remove_gone(db, entry, error) &&
           db_commit(transaction, error);
}
