/* Giving a column its role, with the reason; or doubting it, or asking the user. */
#pragma once

#include "ingest/layout/columns.h"

/* `reason` completes "chosen by". */
void columns_take(Columns *columns, Role role, Column column, const char *reason);

/* Warns that the role might be the rival's; with no rival, that it rests on the cells alone. */
void columns_doubt(Columns *columns, Role role, const Column *rival, Severity severity);
void columns_doubt_for(Columns *columns, Role role, const char *why, Severity severity);

/* Notes that `lacking` can't be told, and that `candidate` as `role` would settle it. The candidate
 * may be NULL. */
void columns_ask(Columns *columns, Role lacking, Role role, const Column *candidate);

static inline bool columns_lack(const Columns *columns, Role role) {
    return columns->choices[role].options != NULL;
}

/* One sentence for each role that is lacking, with the options to paste; empty if none is. */
char *columns_questions(const Columns *columns);

void columns_warn(const Columns *columns, Notices *notices);

/* Takes the column for its header, with a doubt if there is a rival whose header is as good. */
void columns_take_by_header(Columns *columns, Role role, Column column, double points,
                            const Column *rival, double rival_points);
