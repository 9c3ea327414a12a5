/* Which of a family's rows count, by the rules of docs/reloading.md, "Which rows count". */
#pragma once

#include "db/tickets.h"

typedef struct {
    bool stands;                  /* no other row has replaced it */
    const TicketVersion *same_as; /* a newer row that says the very same, or NULL */
} Standing;

/* `rows` share a source and an id or, with no id, a site and start. Their order does not matter. */
void ticket_identity_judge(const TicketVersion *rows, size_t count, Standing *standings);
