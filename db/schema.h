/* The formats of the database, and the steps between them. */
#pragma once

#include "core/error.h"
#include "db/connection.h"

#include <stdint.h>

enum { SCRIPTS_PER_STEP = 2 };

/* From one format to the next. A script that is not needed is NULL. */
typedef struct {
    const char *scripts[SCRIPTS_PER_STEP];
} Migration;

/* Step N leads from format N to N + 1. If one fails, the file stays as it was. */
MUST_CHECK bool schema_migrate(Db *db, const Migration *steps, int64_t count, GError **error);

/* Brings an empty or older database to the current format, in one transaction. */
MUST_CHECK bool schema_prepare(Db *db, GError **error);
