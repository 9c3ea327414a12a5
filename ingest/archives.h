/* An archive of several exports is a folder: each is an import of its own, as archive/name. */
#pragma once

#include "db/database.h"
#include "ingest/settings/settings.h"
#include "ingest/source/source_file.h"

typedef struct {
    bool (*visit)(SourceFile *file, void *data, GError **error);
    void *data;
} ExportVisitor;

/* Visits the file, or each export in it in the order of their names. A file that the database
 * knows is opened only if the visitor asks for bytes. One that can't be read is visited whole. */
MUST_CHECK bool archives_visit(Db *db, const IngestSettings *settings, const char *path,
                               ExportVisitor visitor, GError **error);
