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
    int64_t checksum;        /* of all its bytes; 0 if it was not taken */
    Instant loaded_at;
    int64_t rows;
    int64_t rejected;
    Span span; /* from the first time in the file to the last */
    DateOrder date_order;
} Import;

/* Sets the import's id. */
MUST_CHECK bool db_import_begin(Db *db, Import *import, GError **error);

typedef struct {
    ImportId id;
    const char *fingerprint;
    const char *settings;
    size_t size; /* 0 if it is not known */
    int64_t rows;
    Span span;
    bool has_same_settings; /* and source, so that only the site list has changed */
} OtherReading;

/* Earlier imports of this path and source, the latest first, that were read in another way: with
 * other settings, or with site cells that today's site list may split. With `takes_over`, also
 * those of the command line. */
MUST_CHECK bool db_import_other_readings(Db *db, const Import *import, bool takes_over,
                                         GArray *readings, GStringChunk *texts, GError **error);

/* If the list is news, marks the files whose site cells were kept whole to be read again. */
MUST_CHECK bool db_imports_split_again(Db *db, ImportId site_list, GError **error);

typedef struct {
    ImportId id;    /* 0 if there is none */
    bool is_same;   /* in stamp and settings */
    bool is_undone; /* and had these settings */
    int64_t rows;
    int64_t rejected;
} LastImport;

/* The latest import of this kind, source and path. */
MUST_CHECK bool db_import_last(Db *db, const Import *file, LastImport *last, GError **error);

/* An undone import of the file's content under any path, or 0. With no checksum, of any content. */
MUST_CHECK bool db_import_undone_copy(Db *db, const Import *file, ImportId *id, GError **error);

/* Gives the import the file's stamp, if it has the file's content and settings. */
MUST_CHECK bool db_import_restamp(Db *db, ImportId id, const Import *file, bool *is_same,
                                  GError **error);

typedef struct {
    ImportId id;
    size_t size;
    const char *fingerprint;
} OpenImport;

/* The latest few smaller files with these settings that ended within a line, of which this one may
 * be the whole. With `needs_path`, only those of its path. */
MUST_CHECK bool db_imports_open_ended(Db *db, const Import *file, size_t size, bool needs_path,
                                      GArray *imports, GStringChunk *texts, GError **error);

/* `is_removed` says that its data are gone, so that undoing `by` can't bring them back. */
MUST_CHECK bool db_import_replace(Db *db, ImportId old, ImportId by, bool is_removed,
                                  GError **error);

/* Stores the counts and warnings. Earlier loads and refusals of this file give way to it. */
MUST_CHECK bool db_import_finish(Db *db, const Import *import, const Notices *notices,
                                 GError **error);

MUST_CHECK bool db_import_refuse(Db *db, Import *import, const char *reason, GError **error);

/* A refusal stands until its file loads or is gone. This settles those of files that are gone. */
MUST_CHECK bool db_imports_settle_missing(Db *db, const char *source, RecordKind kind,
                                          GError **error);

/* The order that the source's last file of this kind had, if any. */
MUST_CHECK bool db_import_known_date_order(Db *db, const char *source, RecordKind kind,
                                           DateOrder *order, GError **error);

typedef struct {
    bool has_kind[KIND_COUNT];
    int64_t last; /* rises with every import and every undoing */
} ImportSummary;

MUST_CHECK bool db_imports_summarise(Db *db, ImportSummary *summary, GError **error);

/* Adds the standing refusals and leftovers, and the warnings of files with data from `since` on. */
MUST_CHECK bool db_imports_warnings(Db *db, Instant since, Notices *notices, GError **error);
