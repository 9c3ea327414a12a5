/* Passing over files that were loaded before, as a rule without opening them. */
#pragma once

#include "db/imports.h"
#include "ingest/settings/settings.h"
#include "ingest/source/source_file.h"

/* Gives the import the file's checksum and fingerprint. It returns the latter, which the import
 * borrows. */
MUST_CHECK char *unchanged_mark_content(SourceFile *file, const char *sheet, Import *import,
                                        GError **error);

/* Finds the path's last import. It is the same also if the file was only touched or copied again.
 * A new path has none, unless an undone file was moved there. */
MUST_CHECK bool unchanged_find_last(Db *db, SourceFile *file, const char *sheet, Import import,
                                    LastImport *last, GError **error);
