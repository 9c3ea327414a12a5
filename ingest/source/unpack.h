/* Packed bytes to plain ones. Damage or a missing end is an error, never a shorter result. */
#pragma once

#include "ingest/source/bytes.h"

#include <stdint.h>

/* Each of these may stop once it has `enough` bytes. */
#define UNPACK_WHOLE SIZE_MAX

/* By zlib, since libarchive skips gzip's checksum. */
MUST_CHECK Bytes *unpack_gzip(Bytes *packed, size_t enough, GError **error);

/* xz, zstd or bzip2. */
MUST_CHECK Bytes *unpack_stream(Bytes *packed, size_t enough, GError **error);

/* The names of the files in a zip or tar archive, and the content of one by its place there. */
MUST_CHECK GPtrArray *unpack_list(Bytes *archive, GError **error);
MUST_CHECK Bytes *unpack_member(Bytes *archive, guint index, size_t enough, GError **error);

typedef struct {
    size_t offset;
    size_t size;
    GError *failure; /* which leaves the other members whole */
} UnpackedMember;

/* In one pass, appends to `plain` each file at whose place `names` has one. Returns a table of
 * UnpackedMember by those names, which must outlive it. */
GHashTable *unpack_members(Bytes *archive, const GPtrArray *names, Bytes *plain);

/* Fails where `packed_size` bytes have grown beyond what any real export does. */
MUST_CHECK bool unpack_check_growth(size_t packed_size, const Bytes *plain, GError **error);
