/* Tickets with a day or more of ordinary traffic inside them. */
#pragma once

#include "fit/witness/trace.h"

/* A day's noise can hide a fault of less depth. */
#define LEAST_CONTRADICTED 0.5

typedef struct {
    const Ticket *row;
    Span ordinary; /* from the traffic's return to the ticket's end */
} Comeback;

/* `tickets` is an array of SettledTicket. Returns one of Comeback, in the same order. Faults on a
 * cell are not judged. */
GArray *comebacks_find(const Trace *trace, const GArray *tickets);
