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

/* Replaces the list's content with the current rows that end from `since` on, paused ones too, in
 * the order of their starts. */
MUST_CHECK bool db_tickets_read(Db *db, SiteId site, Instant since, TicketList *list,
                                GError **error);

/* When the exports show that the network was watched. Rows that were left out show it too. */
typedef struct {
    GArray *row_starts;    /* of Instant, in order */
    GArray *ticket_starts; /* those of the tickets that count, in no order */
    Instant end;           /* of the last second that any row names */
    int64_t stored;        /* the tickets that count, of all time */
} TicketTimes;

/* Of the rows that start from `since` on, and of at least a thousand before if there are as many:
 * enough to show the usual pace, however long the history is. `times` must be cleared even if this
 * fails. */
MUST_CHECK bool db_ticket_times(Db *db, Instant since, TicketTimes *times, GError **error);
void ticket_times_clear(TicketTimes *times);
