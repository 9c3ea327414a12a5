/* Ticket rows. Rows that may be versions of one ticket form a family: those of a source with the
 * same id or, where there is no id, with the same site and start. */
#pragma once

#include "db/ticket_reads.h"

/* Adds the row as current unless it is filtered, and sets its number. */
MUST_CHECK bool db_ticket_add(Db *db, Ticket *ticket, GError **error);
/* Whether any row has the ticket's source and id. */
MUST_CHECK bool db_ticket_is_known(Db *db, const Ticket *ticket, bool *is_known, GError **error);
/* The starts, in order, of the source's open tickets that have no id. */
MUST_CHECK bool db_tickets_open_without_id(Db *db, const char *source, GArray *starts,
                                           GError **error);
MUST_CHECK bool db_ticket_set_current(Db *db, int64_t row, bool is_current, GError **error);
/* Deletes a row that a later one repeats, which remembers its import in case of an undoing. */
MUST_CHECK bool db_ticket_fold(Db *db, int64_t row, GError **error);

/* Gives one row number for each family of several rows that has a row from `first_row` on. */
MUST_CHECK bool db_ticket_families_since(Db *db, int64_t first_row, GArray *rows, GError **error);

/* Counts the rows from `first_row` on that gave way to such rows at another site and time. */
MUST_CHECK bool db_tickets_count_displaced(Db *db, int64_t first_row, int64_t *count,
                                           GError **error);

/* Deletes an import's rows. Gives one row number for each of their families that lives on. */
MUST_CHECK bool db_tickets_remove_import(Db *db, ImportId import, GArray *rows, GError **error);

/* Replaces the list's content with the family, in the order of loading. */
MUST_CHECK bool db_ticket_family_read(Db *db, int64_t row, TicketList *list, GError **error);

/* Warns, with each earlier version of the import's file, of the few rows that have gone from it. */
MUST_CHECK bool db_tickets_note_gone(Db *db, ImportId import, GError **error);

/* Before such a version is undone: keeps still earlier versions from bringing those rows back. */
MUST_CHECK bool db_tickets_forget_gone(Db *db, ImportId import, GError **error);
