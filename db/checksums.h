/* Checksums of the plain tables, of which SQLite keeps none. For this folder only.
 *
 * A table without a checksum is taken as it is. Triggers remove a table's checksums when another
 * program edits it, so only a change that went around SQLite counts as damage. */
#pragma once

#include "core/error.h"
#include "db/connection.h"

/* Each includes those before it. */
typedef enum {
    CHECKSUMS_RECENT, /* of the loaded data, but of the tickets only the latest rows */
    CHECKSUMS_LOADED,
    CHECKSUMS_ALL, /* of the fit too */
} ChecksumScope;

typedef struct {
    const char *name;
    bool is_of_fit;
} CheckedTable;

/* Appends each `const CheckedTable *` whose rows no longer give its checksum. */
MUST_CHECK bool checksums_compare(Db *db, ChecksumScope scope, GPtrArray *damaged, GError **error);
/* Fails if there is one. */
MUST_CHECK bool checksums_verify(Db *db, ChecksumScope scope, GError **error);

/* These stand around this program's own changes, within their transaction. */
MUST_CHECK bool checksums_suspend(Db *db, GError **error);
MUST_CHECK bool checksums_renew(Db *db, GError **error);
/* For a migration, which may have changed any table. */
MUST_CHECK bool checksums_discard(Db *db, GError **error);
