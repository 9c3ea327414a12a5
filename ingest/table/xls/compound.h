/* The compound file, a small file system, that holds the records of an xls workbook. After
 * Microsoft's [MS-CFB]. */
#pragma once

#include "core/error.h"

/* Both formats put the lowest byte first. `size` is at most 4. */
static inline guint32 little_endian(const guint8 *bytes, size_t size) {
    guint32 value = 0;
    for (size_t i = size; i-- > 0;) {
        value = value << 8 | bytes[i];
    }
    return value;
}

MUST_CHECK GByteArray *compound_read_workbook(const GByteArray *file, GError **error);
