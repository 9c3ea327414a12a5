/* The files that the data came from, for people. */
#pragma once

#include "core/span.h"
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
