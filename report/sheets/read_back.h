/* libxlsxwriter does not notice when a write to one of its temporary files fails, as it does where
 * TMPDIR is full. So the workbook is read back before it takes the place of the last one. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Whether each part is well-formed XML, and the sheets hold just so many cells. */
bool read_back_is_whole(const char *path, int64_t cells);
