/* Building JSON with Jansson. A failure makes a value NULL, and that spreads to all that hold it.
 */
#pragma once

#include "core/output.h"

#include <jansson.h>

/* NaN and infinity become null. */
json_t *json_of_number(double value);
/* [low, high], or null if neither end is known. */
json_t *json_of_interval(double low, double high);
/* Empty text becomes null. */
json_t *json_of_text(const char *text);

/* These take over `value`. On failure they release the holder, and set it to NULL. */
void json_put(json_t **object, const char *key, json_t *value);
void json_push(json_t **array, json_t *value);
void json_merge(json_t **object, json_t *value);

/* Takes over `value`. The flags are those of json_dumps. */
MUST_CHECK char *json_to_text(json_t *value, size_t flags, GError **error);

/* Takes over `value`, and ends it with a line feed. */
MUST_CHECK bool json_write(json_t *value, Output *output, GError **error);
