/* What a ticket's status says of its outage. */
#pragma once

typedef enum { STATUS_UNKNOWN, STATUS_OPEN, STATUS_CLOSED } TicketStatus;

/* By its words, because every system makes its own statuses of the same few. */
TicketStatus ticket_status_judge(const char *text);
