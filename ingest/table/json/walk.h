/* Visits the records of a document. A list of them is known by its path, as jq writes it but
 * without brackets: "." for the top, or ".data.result.values". A * stands for an object's keys. */
#pragma once

#include "ingest/table/json/shapes.h"

/* An object on the way to a record. */
typedef struct Holder {
    json_t *object;
    const char *name; /* of the list that it is a record of; NULL if it only wraps */
    const struct Holder *outer;
} Holder;

typedef struct {
    /* `records` may be empty. `holder` is NULL at the top. */
    bool (*visit)(void *data, const char *path, json_t *records, const Holder *holder,
                  GError **error);
    void *data;
    const char *only; /* the one path to visit; NULL for all */
} Walker;

/* Whether `path` is `outer` or lies within it. */
bool walk_path_is_within(const char *path, const char *outer);

MUST_CHECK bool walk_document(json_t *document, const Walker *walker, GError **error);
