#include "ingest/table/json/walk.h"

#include <string.h>

/* So many records of a list show what lists they hold. */
enum { SURVEYED_RECORDS = 1000, LONGEST_PATH = 1000 };

bool walk_path_is_within(const char *path, const char *outer) {
    return strcmp(outer, ".") == 0 ||
           (g_str_has_prefix(path, outer) && strchr(".", path[strlen(outer)]) != NULL);
}

static bool walk_object(const Walker *walker, const char *path, const Holder *holder,
                        GError **error);

static bool walk_list(const Walker *walker, const char *path, const char *name, json_t *records,
                      const Holder *holder, GError **error) {
    if (walker->only != NULL && strcmp(path, walker->only) == 0) {
        return walker->visit(walker->data, path, records, holder, error);
    }
    const bool visits_all = walker->only == NULL;
    bool ok = !visits_all || walker->visit(walker->data, path, records, holder, error);
    for (size_t i = 0; ok && i < json_array_size(records) && (!visits_all || i < SURVEYED_RECORDS);
         i++) {
        const Holder record = {json_array_get(records, i), name, holder};
        ok = !json_is_object(record.object) || walk_object(walker, path, &record, error);
    }
    return ok;
}

/* NULL where the walk need not go. */
static char *extend(const Walker *walker, const char *path, const char *key) {
    g_autofree char *inner = g_strconcat(path, path[1] != '\0' ? "." : "", key, NULL);
    return key[0] != '\0' && strlen(inner) <= LONGEST_PATH &&
                   (walker->only == NULL || walk_path_is_within(walker->only, inner))
               ? g_steal_pointer(&inner)
               : NULL;
}

static bool walk_member(const Walker *walker, const char *outer, const char *key, json_t *value,
                        const Holder *holder, GError **error) {
    g_autofree char *path =
        json_is_object(value) || json_is_array(value) ? extend(walker, outer, key) : NULL;
    if (path != NULL && json_is_object(value)) {
        return walk_object(walker, path, &(Holder){value, NULL, holder}, error);
    }
    g_autoptr(json_t) records = path != NULL ? shape_list_records(value, holder->object) : NULL;
    return records == NULL || walk_list(walker, path, key, records, holder, error);
}

static bool walk_object(const Walker *walker, const char *path, const Holder *holder,
                        GError **error) {
    g_autofree char *inner = extend(walker, path, "*");
    g_autoptr(json_t) records = inner != NULL ? shape_object_records(holder->object) : NULL;
    if (records != NULL) {
        return walk_list(walker, inner, "parent", records, holder, error);
    }
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(holder->object, key, value) {
        if (!walk_member(walker, path, key, value, holder, error)) {
            return false;
        }
    }
    return true;
}

bool walk_document(json_t *document, const Walker *walker, GError **error) {
    if (json_is_array(document)) {
        g_autoptr(json_t) records = shape_list_records(document, NULL);
        return records == NULL || walk_list(walker, ".", "parent", records, NULL, error);
    }
    /* It may be a line of JSON lines, or else wrap the records. */
    g_autoptr(json_t) line = json_pack("[O]", document);
    return walk_list(walker, ".", NULL, line, NULL, error);
}
