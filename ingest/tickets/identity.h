/* Which of a family's rows count, by the rules of docs/reloading.md, "Which rows count". */
#pragma once

#include "core/records.h"

typedef enum {
    STANDING_CURRENT,
    STANDING_REPLACED,
    STANDING_REPEATED, /* a later row says the very same, so this one need not be kept */
} Standing;

/* `rows` share a source and an id or, with no id, a site and start. They are in loading order. */
void ticket_identity_judge(const Ticket *rows, size_t count, Standing *standings);
