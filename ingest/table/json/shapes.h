/* The ways in which JSON holds a table. Each is turned into a list of objects. */
#pragma once

#include "ingest/table/json/documents.h"

/* Whether the value is a date, or Unix seconds or milliseconds of this century. */
bool shape_is_time(const json_t *value);

/* What ServiceNow's {value, display_value} or a reference of PagerDuty's stands for; or else the
 * value itself. */
json_t *shape_unwrap(json_t *value);

/* What a list's item wraps, if it is a feature on a map or GraphQL's {"node": ...}; or else itself.
 */
json_t *shape_record(json_t *item);

/* For a list of objects, or of rows, whose names `holder` may give; it may be NULL. Returns a new
 * reference, or NULL for a list of scalars. */
json_t *shape_list_records(json_t *list, json_t *holder);

/* For an object that holds records under their ids, lists of them under their sites, numbers under
 * their times, or columns under their names. Returns NULL for any other. */
json_t *shape_object_records(json_t *object);
