/* For rows that tell of one instant: a sample of traffic, or an event of a down/up log. */
#pragma once

#include "ingest/layout/guess/moments.h"

/* The free moment whose header is best known for the role. */
void instant_choose_by_header(const Evidence *evidence, const Moments *moments, Role role,
                              Columns *columns);

/* Gives the role time, or asks for it. Fills `spans` with each row's time. */
void instant_choose(const Evidence *evidence, const Moments *moments, Columns *columns,
                    Span *spans);

/* Takes any column that says down and up, by its header or else by its cells. With `is_strict`, as
 * where the rows may as well be whole outages, only by both. */
void log_choose_state(const Evidence *evidence, const Moments *moments, Columns *columns,
                      bool is_strict);
