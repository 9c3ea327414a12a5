/* What the user must know of a hearing. */
#pragma once

#include "fit/witness/hearing.h"

/* `network` has the totals of all scored sites. */
void hearing_warn(const Hearing *hearing, Totals network, bool has_tickets, Notices *warnings);
