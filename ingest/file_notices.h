/* The notices that any kind of file may earn, once it has been read. */
#pragma once

#include "ingest/rows/rows.h"

/* `span` is that of the records that were stored. */
void file_notices_add(const FilePlan *plan, const Rows *rows, Span span, Notices *notices);
