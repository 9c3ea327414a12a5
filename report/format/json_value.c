#include "report/format/json_value.h"

#include <math.h>

json_t *json_of_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_of_interval(double low, double high) {
    return isnan(low) && isnan(high)
               ? json_null()
               : json_pack("[o,o]", json_of_number(low), json_of_number(high));
}

json_t *json_of_text(const char *text) {
    if (text == NULL || text[0] == '\0') {
        return json_null();
    }
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

static void check(json_t **holder, int status) {
    if (status != 0) {
        json_decref(*holder);
        *holder = NULL;
    }
}

void json_put(json_t **object, const char *key, json_t *value) {
    check(object, json_object_set_new(*object, key, value));
}

void json_push(json_t **array, json_t *value) {
    check(array, json_array_append_new(*array, value));
}

void json_merge(json_t **object, json_t *value) {
    check(object, json_object_update_recursive(*object, value));
    json_decref(value);
}

static int append_chunk(const char *bytes, size_t length, void *text) {
    g_string_append_len(text, bytes, (gssize)length);
    return 0;
}

char *json_to_text(json_t *value, size_t flags, GError **error) {
    GString *text = g_string_sized_new(4096);
    const bool ok = json_dump_callback(value, append_chunk, text, flags) == 0 ||
                    error_set(error, ERROR_OUTPUT, "can't build the JSON: out of memory");
    json_decref(value);
    return g_string_free(text, !ok);
}

bool json_write(json_t *value, Output *output, GError **error) {
    g_autofree char *text = json_to_text(value, JSON_INDENT(2), error);
    if (text != NULL) {
        output_text(output, text);
        output_text(output, "\n");
    }
    return text != NULL;
}
