/* The formats of the database, and the steps between them. */
#pragma once

#include "core/error.h"
#include "db/connection.h"

#include <stdint.h>

/* 0 for an empty file. Fails if it is another program's, or too new. */
MUST_CHECK bool schema_read_format(Db *db, int64_t *format, GError **error);
int64_t schema_current_format(void);

/* The SQL of step N leads from format N to N + 1. If one fails, the file stays as it was. */
MUST_CHECK bool schema_migrate(Db *db, const char *const *steps, int64_t count, GError **error);

/* Brings an empty or older database to the current format, in one transaction. */
MUST_CHECK bool schema_prepare(Db *db, GError **error);
