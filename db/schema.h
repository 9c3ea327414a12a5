#pragma once

#include "db/database.h"

/* Brings an empty or older database to the current format, in one transaction. */
MUST_CHECK bool schema_prepare(Db *db, GError **error);
