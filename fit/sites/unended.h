/* Tickets with no end. Their downtime is a guess, so the report says how much hangs on it. */
#pragma once

#include "core/notice.h"
#include "fit/outages/history.h"

typedef enum { UNENDED_OPEN, UNENDED_STALE, UNENDED_KINDS } UnendedKind;

/* The seconds of a site's downtime that would go with its tickets of each kind. */
typedef struct {
    double of[UNENDED_KINDS];
} UnendedDowntime;

/* `downtime` is the site's with all its `tickets`, which are SettledTicket. */
UnendedDowntime unended_weigh(const GArray *tickets, const SpanSet *maintenance, HistoryRules rules,
                              double downtime);

typedef struct {
    char *name;
    UnendedKind kind;
    bool is_old;
    bool is_first;   /* of its site and kind */
    double downtime; /* that all of its site and kind add */
} Unended;

/* An array of Unended, which owns their names. */
GArray *unended_array_new(void);

/* Adds at most one warning of each kind. `network` has the totals of all scored sites. */
void unended_tell(const GArray *unended, Totals network, Notices *warnings);
