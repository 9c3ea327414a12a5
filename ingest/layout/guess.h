/* Guesses the columns of the roles that no --map has settled. */
#pragma once

#include "ingest/layout/columns.h"

void columns_guess(Columns *columns, const Row *first, RecordKind kind, bool is_settled[ROLE_COUNT],
                   Notices *notices);

/* How many roles some cell of the row would be a header for; traffic's time counts twice. */
size_t columns_count_guessable(const Row *row, RecordKind kind);
