/* Packed bytes to plain ones. Damage or a missing end is an error, never a shorter result. */
#pragma once

#include "ingest/source/bytes.h"

/* By zlib, since libarchive skips gzip's checksum. */
MUST_CHECK Bytes *unpack_gzip(Bytes *packed, GError **error);

/* xz, zstd or bzip2. */
MUST_CHECK Bytes *unpack_stream(Bytes *packed, GError **error);

/* The names of the files in a zip or tar archive, and the content of one by its place there. */
MUST_CHECK GPtrArray *unpack_list(Bytes *archive, GError **error);
MUST_CHECK Bytes *unpack_member(Bytes *archive, guint index, GError **error);

/* Fails where `packed_size` bytes have grown beyond what any real export does. */
MUST_CHECK bool unpack_check_growth(size_t packed_size, const Bytes *plain, GError **error);
