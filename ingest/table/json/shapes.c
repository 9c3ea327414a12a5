#include "ingest/table/json/shapes.h"

#include "core/number.h"
#include "core/stamp.h"
#include "core/text.h"

#include <string.h>

static bool is_unix_time(double count) {
    const double seconds = count >= 1e11 ? count / 1000 : count;
    return seconds >= 946684800 && seconds < 4102444800;
}

static bool text_is_time(const char *text) {
    Stamp stamp;
    double count = 0;
    if (strlen(text) != strlen("20250314") && number_parse(text, DECIMAL_POINT, &count)) {
        return is_unix_time(count);
    }
    return g_str_has_prefix(text, "/Date(") ||
           stamp_parse_named(text, DATE_ORDER_UNKNOWN, &stamp) != STAMP_INVALID;
}

bool shape_is_time(const json_t *value) {
    return json_is_string(value) ? text_is_time(json_string_value(value))
                                 : is_unix_time(json_number_value(value));
}

static bool is_scalar(const json_t *value) {
    return !json_is_object(value) && !json_is_array(value);
}

/* ServiceNow shows a time by its user's settings, and so its value is the safer. Of a state, a
 * reference or a duration, which it keeps as a time in 1970, only what is shown means anything. */
json_t *shape_unwrap(json_t *value) {
    const size_t size = json_object_size(value);
    if (size == 1 && json_object_iter_key(json_object_iter(value))[0] == '$') {
        return shape_unwrap(json_object_iter_value(json_object_iter(value)));
    }
    const char *type = json_string_value(json_object_get(value, "type"));
    json_t *summary = json_object_get(value, "summary");
    if (type != NULL && g_str_has_suffix(type, "_reference") && summary != NULL) {
        return summary;
    }
    json_t *stored = json_object_get(value, "value");
    json_t *shown = json_object_get(value, "display_value");
    const size_t known =
        (size_t)(stored != NULL) + (shown != NULL) + (json_object_get(value, "link") != NULL);
    if (known < 2 || known < size) {
        return value;
    }
    const char *text = json_is_string(stored) ? json_string_value(stored) : "";
    const bool is_time =
        strchr(text, '-') != NULL && text_is_time(text) && !g_str_has_prefix(text, "197");
    return shown == NULL || json_is_null(shown) || is_time ? (stored != NULL ? stored : shown)
                                                           : shown;
}

json_t *shape_record(json_t *item) {
    json_t *inner =
        json_object_size(item) == 1 ? json_object_iter_value(json_object_iter(item)) : NULL;
    if (json_object_get(item, "geometry") != NULL) {
        inner = json_object_get(item, "properties");
        inner = inner != NULL ? inner : json_object_get(item, "attributes");
    }
    return json_is_object(inner) ? inner : item;
}

static bool are_names(const json_t *list, size_t count) {
    bool are_all = json_array_size(list) == count && count > 0;
    for (size_t i = 0; are_all && i < count; i++) {
        const json_t *name = json_array_get(list, i);
        name = json_is_object(name) ? json_object_get(name, "name") : name;
        are_all = json_is_string(name) && !shape_is_time(name);
    }
    return are_all;
}

/* The key under which `holder` names the columns of its rows, or NULL. */
static const char *find_names_key(json_t *holder, size_t count) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(holder, key, value) {
        if (text_is_one_of(key, "columns|column_names|cols|fields|header|headers|labels|legend") &&
            are_names(value, count)) {
            return key;
        }
    }
    return NULL;
}

static void add_field(json_t *record, const char *name, size_t place, json_t *value) {
    g_autofree char *other =
        json_object_get(record, name) != NULL || name[0] == '\0'
            ? g_strdup_printf("%s %zu", name[0] != '\0' ? name : "column", place + 1)
            : NULL;
    json_object_set_nocheck(record, other != NULL ? other : name, value);
}

static const char *name_at(const json_t *names, size_t place) {
    const json_t *name = json_array_get(names, place);
    name = json_is_object(name) ? json_object_get(name, "name") : name;
    return json_is_string(name) ? json_string_value(name) : "";
}

/* Prometheus gives pairs of a time and a value, and Graphite of a value and a time. A count of
 * bytes can look like a time, but not in every row. */
static json_t *name_pairs(const json_t *rows) {
    for (size_t place = 0; place < 2; place++) {
        bool are_times = true;
        for (size_t i = 0; are_times && i < json_array_size(rows); i++) {
            const json_t *row = json_array_get(rows, i);
            are_times = json_array_size(row) == 2 && shape_is_time(json_array_get(row, place));
        }
        if (are_times) {
            return place == 0 ? json_pack("[ss]", "time", "value")
                              : json_pack("[ss]", "value", "time");
        }
    }
    return NULL;
}

static json_t *records_of_rows(json_t *rows, json_t *holder) {
    json_t *first = json_array_get(rows, 0);
    const char *key = find_names_key(holder, json_array_size(first));
    const bool has_header = key == NULL && are_names(first, json_array_size(first));
    g_autoptr(json_t) names = key != NULL  ? json_incref(json_object_get(holder, key))
                              : has_header ? json_incref(first)
                                           : name_pairs(rows);
    /* pandas keeps the times of its rows apart. */
    const json_t *index = json_object_get(holder, "index");
    json_t *records = json_array();
    for (size_t i = has_header; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        json_t *record = json_object();
        for (size_t k = 0; k < json_array_size(row); k++) {
            add_field(record, name_at(names, k), k, json_array_get(row, k));
        }
        if (shape_is_time(json_array_get(index, i))) {
            add_field(record, "time", json_array_size(row), json_array_get(index, i));
        }
        json_array_append_new(records, record);
    }
    return records;
}

json_t *shape_list_records(json_t *list, json_t *holder) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        if (!is_scalar(item)) {
            return json_is_array(item) ? records_of_rows(list, holder) : json_incref(list);
        }
    }
    return json_array_size(list) == 0 ? json_incref(list) : NULL;
}

/* Lists of scalars that are as long as a list of times. */
static json_t *records_of_columns(json_t *object) {
    const char *key = NULL;
    json_t *column = NULL;
    size_t length = 0;
    json_object_foreach(object, key, column) {
        length = length == 0 && shape_is_time(json_array_get(column, 0)) ? json_array_size(column)
                                                                         : length;
    }
    if (length == 0) {
        return NULL;
    }
    g_autoptr(json_t) records = json_array();
    for (size_t i = 0; i < length; i++) {
        json_array_append_new(records, json_object());
    }
    json_object_foreach(object, key, column) {
        const bool fits = json_array_size(column) == length && is_scalar(json_array_get(column, 0));
        for (size_t i = 0; fits && i < length; i++) {
            json_object_set_nocheck(json_array_get(records, i), key, json_array_get(column, i));
        }
    }
    return json_object_size(json_array_get(records, 0)) >= 2 ? g_steal_pointer(&records) : NULL;
}

static bool is_row_key(const char *key) {
    return key[strspn(key, "0123456789")] == '\0' || text_is_time(key);
}

/* As pandas writes a table unless it is told otherwise: {"site": {"0": "A", "1": "B"}}. */
static json_t *records_of_keyed_columns(json_t *object) {
    g_autoptr(json_t) by_key = json_object();
    g_autoptr(json_t) records = json_array();
    const char *name = NULL;
    const char *key = NULL;
    json_t *column = NULL;
    json_t *value = NULL;
    json_object_foreach(object, name, column) {
        if (json_object_size(column) == 0) {
            return NULL;
        }
        json_object_foreach(column, key, value) {
            json_t *record = json_object_get(by_key, key);
            if (!is_scalar(value) || (record == NULL && !is_row_key(key))) {
                return NULL;
            }
            if (record == NULL) {
                record = text_is_time(key) ? json_pack("{ss}", "time", key) : json_object();
                json_object_set_new_nocheck(by_key, key, record);
                json_array_append(records, record);
            }
            add_field(record, name, 0, value);
        }
    }
    return g_steal_pointer(&records);
}

/* Objects that share half their keys, or lists of such. */
static bool are_alike(json_t *first, json_t *other) {
    if (json_is_array(first) && json_is_array(other)) {
        json_t *item = json_array_get(other, 0);
        return item == NULL || (!is_scalar(item) &&
                                (json_is_array(item) || are_alike(json_array_get(first, 0), item)));
    }
    const char *key = NULL;
    json_t *value = NULL;
    size_t shared = 0;
    json_object_foreach(other, key, value) {
        shared += json_object_get(first, key) != NULL;
    }
    return shared > 0 && 2 * shared >= MIN(json_object_size(first), json_object_size(other));
}

/* Keys that are data, and don't name the parts of an answer. */
static bool has_data_keys(json_t *object) {
    const char *key = NULL;
    json_t *value = NULL;
    json_t *first = NULL;
    json_object_foreach(object, key, value) {
        first = json_array_size(first) + json_object_size(first) == 0 ? value : first;
        if (is_scalar(value) ? !text_is_time(key) : !are_alike(first, value)) {
            return false;
        }
        g_autofree char *slug = text_slug(key);
        if (text_slug_has(slug,
                          "data|tickets|incidents|outages|problems|changes|events|alerts|"
                          "components|maintenance|maintenances|planned|unplanned|scheduled")) {
            return false;
        }
    }
    key = json_object_iter_key(json_object_iter(object));
    return json_object_size(object) > 1 || (key != NULL && strpbrk(key, "0123456789") != NULL);
}

static json_t *records_of_keys(json_t *object) {
    json_t *records = json_array();
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        json_t *record = json_is_object(value)
                             ? json_copy(value)
                             : json_pack("{sO}", json_is_array(value) ? "items" : "value", value);
        g_autoptr(json_t) text = json_string_nocheck(key);
        const bool is_time = text_is_time(key) && (is_scalar(value) || strpbrk(key, "-/:") != NULL);
        add_field(record, is_time ? "time" : json_is_array(value) ? "name" : "key", 1, text);
        json_array_append_new(records, record);
    }
    return records;
}

json_t *shape_object_records(json_t *object) {
    if (json_object_size(object) == 0) {
        return NULL;
    }
    json_t *records = records_of_columns(object);
    if (records == NULL && json_is_object(json_object_iter_value(json_object_iter(object)))) {
        records = records_of_keyed_columns(object);
    }
    return records == NULL && has_data_keys(object) ? records_of_keys(object) : records;
}
