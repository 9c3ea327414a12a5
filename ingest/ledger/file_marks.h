/* What a file is known again by. */
#pragma once

#include "ingest/settings/settings.h"
#include "ingest/source/bytes.h"

/* What the file system says of a file, which changes whenever the file does; NULL for a pipe or
 * a file that is not there. A member of an archive changes with its archive. */
char *file_stamp(const char *path, const IngestSettings *settings);

/* The path as imports record it. */
char *file_path(const char *path);

/* Of the first `size` bytes. Two sheets of a workbook are two exports, and not two readings of one.
 */
char *file_fingerprint(Bytes *bytes, size_t size, const char *sheet, GError **error);
