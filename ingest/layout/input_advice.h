/* What a file's format adds to the messages about it. Each looks at the file anew, and so is only
 * for files with a fault. */
#pragma once

#include "core/notice.h"
#include "ingest/settings/settings.h"
#include "ingest/source/bytes.h"

/* Names records in place of lines, for JSON. Adds the likely cause where a workbook's cells are
 * broken. */
void input_advise_refusal(Bytes *file, RecordKind kind, const IngestSettings *settings,
                          GError *refusal);

/* Names records in place of lines, for JSON. */
void input_reword_notices(Bytes *file, const IngestSettings *settings, Notices *notices);
