/* A file, a pipe or a member of an archive. It is opened once, when its bytes are first wanted. */
#pragma once

#include "ingest/source/bytes.h"

typedef struct SourceFile SourceFile;

SourceFile *source_file_new(const char *path);
void source_file_free(SourceFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SourceFile, source_file_free)

/* "-" for /dev/stdin and /dev/fd/63 too, which say nothing of what comes through them. A member's
 * path is its archive's, a slash and its name. */
const char *source_file_path(const SourceFile *file);
/* For messages. */
const char *source_file_name(const SourceFile *file);
bool source_file_is_member(const SourceFile *file);

/* They belong to the file. */
MUST_CHECK Bytes *source_file_bytes(SourceFile *file, GError **error);

/* Adds the names of its exports, in order, if it is an archive of several that can be read. */
void source_file_list(SourceFile *file, GPtrArray *names);

/* `archive` must outlive it. Opening the first member unpacks them all. */
SourceFile *source_file_member(SourceFile *archive, const char *name);
