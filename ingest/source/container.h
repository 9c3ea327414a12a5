/* Takes a file out of its packings, each of which is known by its content. */
#pragma once

#include "ingest/source/bytes.h"

typedef enum { FORM_TEXT, FORM_XLSX, FORM_XLS, FORM_ARCHIVE } Form;

typedef struct {
    Form form;
    Bytes *bytes;
    Bytes *unpacked;   /* owns `bytes`, unless they are the file's own */
    GString *packings; /* as "gzip, zip, "; empty for none */
    /* Of FORM_ARCHIVE, which holds several: a name of its own for each export, at its place in the
     * archive, and NULL for each other file. */
    GPtrArray *exports;
} Container;

/* `file` must outlive the container, which must be cleared even if this fails. */
MUST_CHECK bool container_open(Bytes *file, Container *container, GError **error);
/* The same, but only an archive is sure to be unpacked beyond its beginning. */
MUST_CHECK bool container_peek(Bytes *file, Container *container, GError **error);
void container_clear(Container *container);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Container, container_clear)
