/* Works out the columns of the roles that are not settled. Cells come before headers. */
#pragma once

#include "ingest/layout/guess/evidence.h"

/* What can't be told is left as questions in `columns`. */
void columns_guess(const Evidence *evidence, Columns *columns);
