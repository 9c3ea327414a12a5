/* Running SQL; for this folder only. Parameters are bound and columns read from left to right.
 * A query keeps its first failure, which query_finish reports.
 *
 * Bulk statements say OR FAIL, on tables without foreign keys. Any other kind could be undone
 * alone, for which SQLite would copy a page aside for each row; here a failure undoes the
 * transaction. */
#pragma once

#include "core/metric.h"
#include "core/notice.h"
#include "core/span.h"
#include "db/bulk.h"
#include "db/connection.h"

#include <sys/stat.h>

struct Db {
    sqlite3 *handle;
    char *path;
    int descriptor; /* for writeback, or -1; closing it drops SQLite's locks, so it goes last */
    GHashTable *statements; /* by the address of their SQL */
    Bulk *bulk;
    double patience;
    bool is_new;
    bool is_updating;
    GHashTable *changed_parts; /* of ticket_rows, whose checksums are out of date */
    bool has_new_fit;
    bool is_unlocked; /* read without locks, so it must stay as it was `at_opening` */
    struct stat at_opening;
};

#define ADVICE_TO_CHECK "; `outscore check` says how to recover"

typedef struct {
    Db *db;
    sqlite3_stmt *statement;
    int status;
    int parameter;
    int column;
} Query;

/* `sql` must be a literal or interned, because the prepared statement is cached by its address. */
Query query_begin(Db *db, const char *sql);

/* Text and blobs are not copied. NULL, NaN, id 0 and the two endless instants bind as NULL. */
void bind_int(Query *query, int64_t value);
void bind_id(Query *query, int64_t id);
void bind_real(Query *query, double value);
void bind_time(Query *query, Instant time);
void bind_text(Query *query, const char *text);
void bind_blob(Query *query, Blob blob);
void bind_values(Query *query, const SqlValue *values, size_t count);

/* Moves to the next row; false at the end or on failure. */
bool query_next(Query *query);

/* NULL reads as 0, NaN, `if_null` and empty. Text and blobs last until the next row. */
int64_t column_int(Query *query);
bool column_flag(Query *query);
double column_real(Query *query);
Instant column_time(Query *query, Instant if_null);
const char *column_text(Query *query);
Blob column_blob(Query *query);
MetricKind column_kind(Query *query);

MUST_CHECK bool query_finish(Query *query, GError **error);
/* Runs a statement that returns no rows, and finishes. */
MUST_CHECK bool query_run(Query *query, GError **error);
/* Reads one integer, which is 0 if there is no row, and finishes. */
MUST_CHECK bool query_int(Query *query, int64_t *value, GError **error);

/* These append every row and finish. Their columns are: one integer; start and end; name, kind
 * and unit; severity, code and message. */
MUST_CHECK bool query_ints(Query *query, GArray *values, GError **error);
MUST_CHECK bool query_spans(Query *query, SpanSet *spans, GError **error);
MUST_CHECK bool query_metrics(Query *query, Metrics *metrics, GError **error);
MUST_CHECK bool query_notices(Query *query, Notices *notices, GError **error);

/* Runs statements that each take `id`. Integers that they return go to `values`, if it is given. */
MUST_CHECK bool db_run_steps(Db *db, const char *const *steps, size_t count, int64_t id,
                             GArray *values, GError **error);

/* Inserts a row some time before the next other statement, which may so be the one to fail for it.
 * `sql` is a literal that stops short of VALUES. */
MUST_CHECK bool db_insert_later(Db *db, const char *sql, const SqlValue *values, size_t count,
                                GError **error);

/* Drops the rows that still wait, and runs statements that roll back. False if those fail. */
bool db_roll_back(Db *db, const char *sql);

/* Runs one or more statements that take no parameters. */
MUST_CHECK bool db_execute(Db *db, const char *sql, GError **error);

/* Fails with SQLite's last error. */
bool db_fail(const Db *db, GError **error);

/* Fails if an error has made SQLite roll back the update that is under way. */
MUST_CHECK bool db_update_is_alive(const Db *db, GError **error);

/* Fails if the file is read without locks, and has changed. */
MUST_CHECK bool db_is_unchanged(const Db *db, GError **error);

/* For the end of a warning that stands for a group of them. */
#define LIKE_IT "iif(count(*) > 1, ' (The latest of ' || count(*) || ' like it.)', '')"

/* The imports whose list gives way to import ?1: those it replaced, and its file's own. */
#define SUPERSEDED_IMPORTS                                                                         \
    "(SELECT id FROM imports WHERE replaced_by = ?1"                                               \
    " OR (path, source) = (SELECT path, source FROM imports WHERE id = ?1))"
