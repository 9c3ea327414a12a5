/* Reading the tickets that count. */
#pragma once

#include "core/records.h"
#include "db/database.h"

typedef struct {
    GArray *rows; /* of Ticket */
    GStringChunk *texts;
} TicketList;

TicketList ticket_list_new(void);
void ticket_list_clear(TicketList *list);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TicketList, ticket_list_clear)

/* Replaces the list's content with the current rows that end from `since` on, in the order of their
 * starts. */
MUST_CHECK bool db_tickets_read(Db *db, SiteId site, Instant since, TicketList *list,
                                GError **error);

/* The starts of all current tickets, in order, and the end of the last second that any names. */
MUST_CHECK bool db_ticket_times(Db *db, GArray *starts, Instant *last, GError **error);
