/* Chooses the columns that describe a row: its id, status, cause and the like. */
#pragma once

#include "ingest/layout/guess/evidence.h"

/* The free column whose header is best known for the role. */
void label_choose_by_header(const Evidence *evidence, Role role, Columns *columns);

/* For the roles of tickets that no header gave away. */
void labels_choose_by_words(const Evidence *evidence, Columns *columns);

/* For a table of periods, some of which are good. `spans` has each row's. */
void label_choose_state(const Evidence *evidence, const Span *spans, Columns *columns);

/* Lists the columns in which a ticket may say that it is planned work, or no outage. */
void labels_list_marks(const Evidence *evidence, Columns *columns);
