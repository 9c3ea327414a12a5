#include "ingest/tickets/families.h"

#include "db/tickets.h"
#include "ingest/tickets/identity.h"

static bool settle_family(Db *db, const GArray *family, GError **error) {
    const Ticket *rows = (const Ticket *)family->data;
    g_autofree Standing *standings = g_new(Standing, family->len);
    ticket_identity_judge(rows, family->len, standings);
    bool ok = true;
    for (guint i = 0; ok && i < family->len; i++) {
        const bool is_current = standings[i] == STANDING_CURRENT && !rows[i].is_filtered;
        if (standings[i] == STANDING_REPEATED) {
            ok = db_ticket_fold(db, rows[i].row, error);
        } else if (is_current != rows[i].is_current) {
            ok = db_ticket_set_current(db, rows[i].row, is_current, error);
        }
    }
    return ok;
}

static bool settle_families(Db *db, const GArray *members, GError **error) {
    g_auto(TicketList) family = ticket_list_new();
    for (guint i = 0; i < members->len; i++) {
        if (!db_ticket_family_read(db, g_array_index(members, int64_t, i), &family, error) ||
            !settle_family(db, family.rows, error)) {
            return false;
        }
    }
    return true;
}

bool ticket_families_settle_since(Db *db, int64_t first_row, GError **error) {
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(int64_t));
    return db_ticket_families_since(db, first_row, members, error) &&
           settle_families(db, members, error);
}

bool ticket_families_remove_import(Db *db, ImportId import, GError **error) {
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(int64_t));
    return db_tickets_remove_import(db, import, members, error) &&
           settle_families(db, members, error);
}
