/* Storing what a hearing found. */
#pragma once

#include "fit/witness/hearing.h"

/* Also gives the outages with no ticket their loss, from the stored profiles. */
MUST_CHECK bool hearing_store(Db *db, const Hearing *hearing, GError **error);
