/* One site's tickets to its outages, by the rules of docs/methods.md, "From tickets to outages". */
#pragma once

#include "core/records.h"

typedef struct {
    Span window;
    Span service;
    Seconds merge_gap;
} HistoryRules;

typedef struct {
    Span observed;      /* the part of the window in which the site was in service */
    SpanSet *planned;   /* at any time, not only in the window */
    SpanSet *disturbed; /* planned or down, at any time: traffic then is not demand */
    GArray *faults;     /* of Ticket: the unplanned ones */
    GArray *outages;    /* of Outage: those that count in the window */
    GArray *pieces;     /* of Piece: the outages' downtime, in order */
} History;

/* `tickets` are in order of start, and their text must outlive the history. */
History history_build(const Ticket *tickets, size_t count, const SpanSet *maintenance,
                      HistoryRules rules);
void history_clear(History *history);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(History, history_clear)

/* Whole seconds and counts, so that sums over sites are exact. */
typedef struct {
    Seconds service;
    Seconds planned;
    Seconds downtime;
    int64_t failures;
    int64_t repairs;
} Totals;

static inline Seconds totals_uptime(Totals totals) {
    return totals.service - totals.planned - totals.downtime;
}

Totals history_totals(const History *history);
Totals totals_add(Totals a, Totals b);
