/* The JSON values of a file, one at a time: one document, JSON lines, or pages that were joined. */
#pragma once

#include "ingest/source/bytes.h"

#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* By its first signs. `encoding` may be NULL. */
bool documents_are_json(Bytes *bytes, const char *encoding);

typedef struct Documents Documents;

MUST_CHECK Documents *documents_open(Bytes *bytes, const char *encoding, GError **error);
void documents_free(Documents *documents);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Documents, documents_free)

/* Sets `document` to NULL at the end. A malformed line among JSON lines comes as a string that says
 * what is wrong; but as the first or the last it fails, since the file may be cut. */
MUST_CHECK bool documents_next(Documents *documents, json_t **document, GError **error);

/* Of the documents so far; what they would take in memory goes with it. */
size_t documents_size_read(const Documents *documents);
