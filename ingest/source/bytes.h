/* The bytes of an input, which can be read more than once. A pipe is copied to a temporary file. */
#pragma once

#include "core/error.h"

typedef struct Bytes Bytes;

/* "-" is standard input. */
MUST_CHECK Bytes *bytes_open(const char *path, GError **error);
/* The path, or "standard input". */
const char *bytes_source_name(const char *path);

Bytes *bytes_from_memory(const char *data, size_t size);
/* `whole` must outlive it. */
Bytes *bytes_slice(Bytes *whole, size_t start, size_t size);
void bytes_free(Bytes *bytes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bytes, bytes_free)

/* Empty, to be appended to. All but a small amount goes to a temporary file. */
Bytes *bytes_new(void);
MUST_CHECK bool bytes_append(Bytes *bytes, const char *data, size_t count, GError **error);

size_t bytes_size(const Bytes *bytes);

/* For text that begins with a header which its file does not have, so that rows keep their numbers.
 */
void bytes_number_lines_from_zero(Bytes *bytes);
int bytes_first_line(const Bytes *bytes);

/* Reads from `offset`. `count` is less than `size` only at the end. */
MUST_CHECK bool bytes_read(Bytes *bytes, size_t offset, char *buffer, size_t size, size_t *count,
                           GError **error);

/* Of the first `size` bytes: that size with a hash of both ends. It is cheap, and enough to know an
 * export again. */
MUST_CHECK char *bytes_fingerprint(Bytes *bytes, size_t size, GError **error);
