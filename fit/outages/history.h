/* One site's tickets to its outages, by the rules of docs/methods.md, "From tickets to outages". */
#pragma once

#include "core/totals.h"
#include "fit/outages/exposure.h"

typedef struct {
    Span window;
    Span service;
    Seconds merge_gap;
    const SpanIndex *common_maintenance; /* of all sites */
} HistoryRules;

typedef struct {
    Exposure exposure;
    GArray *faults;  /* of SettledTicket: those that are neither planned nor paused */
    GArray *outages; /* of Outage: those that count in the window */
    GArray *pieces;  /* of Piece: the outages' downtime, in order of start */
} History;

/* `tickets` is an array of SettledTicket, whose rows must outlive the history. `maintenance` is the
 * site's own. */
History history_build(const GArray *tickets, const SpanSet *maintenance, HistoryRules rules);
void history_clear(History *history);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(History, history_clear)

Totals history_totals(const History *history);
/* Of a history that is not needed otherwise. */
Totals history_count(const GArray *tickets, const SpanSet *maintenance, HistoryRules rules);

Totals totals_add(Totals a, Totals b);
