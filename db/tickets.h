/* Ticket rows. Rows that may be versions of one ticket form a family: those of a source with the
 * same id or, where there is no id, with the same site and start. */
#pragma once

#include "db/recency.h"

/* Adds the row as current unless it is filtered. */
MUST_CHECK bool db_ticket_add(Db *db, const Ticket *ticket, GError **error);
MUST_CHECK bool db_ticket_set_current(Db *db, int64_t row, bool is_current, GError **error);
/* Deletes a row that another repeats, which remembers its import in case of an undoing. */
MUST_CHECK bool db_ticket_fold(Db *db, const Ticket *repeated, const Ticket *kept, GError **error);

/* The rows that an export has added so far. */
typedef struct {
    ImportId import;
    int64_t first_row;
    int64_t count;
    /* The latest starts and update that are not beyond belief; 0 while there is none. */
    Instant latest_proof;
    Instant last_fault;
    Instant last_plan;
    Instant last_update;
} TicketImport;

MUST_CHECK bool db_tickets_begin_import(Db *db, ImportId import, TicketImport *rows,
                                        GError **error);
MUST_CHECK bool db_tickets_import_row(Db *db, TicketImport *rows, const Ticket *ticket,
                                      GError **error);

/* These two add to `members` one row number for each family that is to be judged anew. */
MUST_CHECK bool db_tickets_finish_import(Db *db, const TicketImport *rows, GArray *members,
                                         GError **error);
MUST_CHECK bool db_tickets_remove_import(Db *db, ImportId import, GArray *members, GError **error);

typedef struct {
    Ticket ticket;
    Recency export;
} TicketVersion;

/* Replaces the content of `versions` and `texts` with the row's family. */
MUST_CHECK bool db_ticket_family_read(Db *db, int64_t row, GArray *versions, GStringChunk *texts,
                                      GError **error);

/* Counts the rows from `first_row` on that gave way to such rows at another site and time. */
MUST_CHECK bool db_tickets_count_displaced(Db *db, int64_t first_row, int64_t *count,
                                           GError **error);

/* Warns if rows of the import gave way to a newer export, or if it has overwritten a newer file
 * that starts no earlier than `first`. */
MUST_CHECK bool db_tickets_warn_if_older(Db *db, ImportId import, Instant first, Notices *notices,
                                         GError **error);
