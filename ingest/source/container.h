/* Takes a file out of its packings, each of which is known by its content. */
#pragma once

#include "ingest/source/bytes.h"

typedef struct {
    Bytes *bytes;      /* text, or the archive of a workbook */
    Bytes *unpacked;   /* owns `bytes`, unless they are the file's own */
    GString *packings; /* as "gzip, zip, "; empty for none */
    bool is_workbook;
} Container;

/* `file` must outlive the container, which must be cleared even if this fails. */
MUST_CHECK bool container_open(Bytes *file, Container *container, GError **error);
void container_clear(Container *container);
