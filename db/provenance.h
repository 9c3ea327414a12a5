/* The files that the data came from, for people. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "db/database.h"

typedef struct {
    int64_t id;
    const char *kind;
    const char *source;
    const char *path;
    const char *status;
    const char *settings;
    int64_t rows;
    int64_t rejected;
    Span span; /* SPAN_NONE for a file with no times */
    Instant loaded_at;
} FileRecord;

/* The files that are loaded or stand refused, by kind, and the latest data first. */
MUST_CHECK bool db_files_read(Db *db, GArray *files, GStringChunk *texts, GError **error);

/* Every import, the latest first. */
MUST_CHECK bool db_imports_read(Db *db, GArray *files, GStringChunk *texts, GError **error);

/* The loaded tickets or traffic of one source. */
typedef struct {
    RecordKind kind;
    const char *name;
    int64_t files;
    int64_t rows;
    Span span;
    Seconds covered; /* the sum of the files' spans, each at least a day */
    Span deliveries; /* from its first load to the one that brought its latest data */
    int64_t delivery_days;
} SourceRecord;

MUST_CHECK bool db_sources_read(Db *db, GArray *sources, GStringChunk *texts, GError **error);

/* Warns of leftovers: data from `since` on that still count, though later files cast doubt on them.
 */
MUST_CHECK bool db_leftovers_warn(Db *db, Instant since, Notices *notices, GError **error);

/* A serious warning of leftovers that only an ingest can find. An empty message is none. */
MUST_CHECK bool db_leftover_get(Db *db, const char *code, char **message, GError **error);
MUST_CHECK bool db_leftover_set(Db *db, const char *code, const char *message, GError **error);
