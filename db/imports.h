/* The record of each file that was loaded or refused. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "core/stamp.h"
#include "db/database.h"

typedef struct {
    ImportId id;
    RecordKind kind;
    const char *source;
    const char *path;        /* absolute, or "-" */
    const char *fingerprint; /* tells one content from another */
    const char *settings;    /* all that decides how the content is read */
    const char *stamp;       /* what the file system says of it; may be NULL */
    int64_t open_size;       /* its size if it ends within a line, and so may be cut; else 0 */
    Instant loaded_at;
    int64_t rows;
    int64_t rejected;
    Span span; /* from the first time in the file to the last */
    DateOrder date_order;
} Import;

/* Sets the import's id. */
MUST_CHECK bool db_import_begin(Db *db, Import *import, GError **error);

/* Earlier loads of this very file under other settings were misreadings. Gives their ids. */
MUST_CHECK bool db_import_misreadings(Db *db, const Import *import, GArray *ids, GError **error);

typedef struct {
    ImportId id;  /* 0 if there is none */
    bool is_same; /* in stamp and settings */
    bool is_undone;
    Span span; /* SPAN_ALL for a file with no times */
    int64_t rows;
    int64_t rejected;
} LastImport;

/* The latest import of this kind, source and path. */
MUST_CHECK bool db_import_last(Db *db, const Import *file, LastImport *last, GError **error);

typedef struct {
    ImportId id;
    size_t size;
    const char *fingerprint;
} OpenImport;

/* The latest few smaller files with these settings that ended within a line, of which this one may
 * be the whole. With `needs_path`, only those of its path. */
MUST_CHECK bool db_imports_open_ended(Db *db, const Import *file, size_t size, bool needs_path,
                                      GArray *imports, GStringChunk *texts, GError **error);
MUST_CHECK bool db_import_replace(Db *db, ImportId old, GError **error);

/* Stores the counts and warnings. Earlier loads and refusals of this file give way to it. */
MUST_CHECK bool db_import_finish(Db *db, const Import *import, const Notices *notices,
                                 GError **error);

MUST_CHECK bool db_import_refuse(Db *db, Import *import, const char *reason, GError **error);

/* A refusal stands until its file loads or is gone. This settles those of files that are gone. */
MUST_CHECK bool db_imports_settle_missing(Db *db, const char *source, RecordKind kind,
                                          GError **error);

/* The order that the source's last file of this kind had, if any. */
MUST_CHECK bool db_import_known_date_order(Db *db, const Import *import, DateOrder *order,
                                           GError **error);

typedef struct {
    bool has_kind[KIND_COUNT];
    int64_t last; /* rises with every import and every undoing */
} ImportSummary;

MUST_CHECK bool db_imports_summarise(Db *db, ImportSummary *summary, GError **error);

/* Adds the standing refusals, and the warnings of files with data from `since` on. */
MUST_CHECK bool db_imports_warnings(Db *db, Instant since, Notices *notices, GError **error);
