#include "ingest/tickets/families.h"

#include "db/gone_rows.h"
#include "ingest/tickets/identity.h"

static bool settle_family(Db *db, const GArray *family, GError **error) {
    const TicketVersion *rows = (const TicketVersion *)family->data;
    g_autofree Standing *standings = g_new(Standing, family->len);
    ticket_identity_judge(rows, family->len, standings);
    bool ok = true;
    for (guint i = 0; ok && i < family->len; i++) {
        const Ticket *ticket = &rows[i].ticket;
        const bool is_current = standings[i].stands && !ticket->is_filtered;
        if (standings[i].same_as != NULL) {
            ok = db_ticket_fold(db, ticket, &standings[i].same_as->ticket, error);
        } else if (is_current != ticket->is_current) {
            ok = db_ticket_set_current(db, ticket->row, is_current, error);
        }
    }
    return ok;
}

static bool settle_families(Db *db, const GArray *members, GError **error) {
    g_autoptr(GArray) family = g_array_new(FALSE, FALSE, sizeof(TicketVersion));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(1024);
    bool ok = true;
    for (guint i = 0; ok && i < members->len; i++) {
        ok = db_ticket_family_read(db, g_array_index(members, int64_t, i), family, texts, error) &&
             settle_family(db, family, error);
    }
    return ok;
}

bool ticket_families_finish_import(Db *db, const TicketImport *rows, GError **error) {
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(int64_t));
    return db_tickets_finish_import(db, rows, members, error) &&
           settle_families(db, members, error);
}

bool ticket_families_remove_import(Db *db, ImportId import, GError **error) {
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(int64_t));
    return db_tickets_remove_import(db, import, members, error) &&
           settle_families(db, members, error);
}

bool ticket_families_remove_gone(Db *db, ImportId entry, GError **error) {
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(int64_t));
    return db_gone_rows_remove(db, entry, members, error) && settle_families(db, members, error);
}
