#include "db/details.h"

#include "core/text.h"
#include "db/query.h"

#include <jansson.h>

static void append_quoted(GString *json, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_string_append_c(json, '"');
    for (const char *at = valid; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\' || g_ascii_iscntrl(*at)) {
            g_string_append_printf(json, "\\u%04x", (unsigned)*at);
        } else {
            g_string_append_c(json, *at);
        }
    }
    g_string_append_c(json, '"');
}

void details_add(GString *details, const char *column, const char *cell) {
    if (details->len == 0) {
        g_string_append_c(details, '{');
    } else {
        details->str[details->len - 1] = ',';
    }
    append_quoted(details, column);
    g_string_append_c(details, ':');
    append_quoted(details, cell);
    g_string_append_c(details, '}');
}

struct DetailReader {
    GPtrArray *columns;
    GStringChunk *texts;
    GHashTable *values;    /* from details to an array of them */
    GHashTable *spellings; /* from a column's number and a value's key to the value */
};

DetailReader *detail_reader_new(GPtrArray *columns, GStringChunk *texts) {
    DetailReader *reader = g_new(DetailReader, 1);
    *reader = (DetailReader){columns, texts,
                             g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                             g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return reader;
}

void detail_reader_free(DetailReader *reader) {
    if (reader != NULL) {
        g_ptr_array_unref(reader->columns);
        g_hash_table_unref(reader->values);
        g_hash_table_unref(reader->spellings);
        g_free(reader);
    }
}

static const char *spell(const DetailReader *reader, guint column, const char *value) {
    g_autofree char *folded = text_key(value);
    g_autofree char *key = g_strdup_printf("%u %s", column, folded);
    char *spelling = g_hash_table_lookup(reader->spellings, key);
    if (spelling == NULL) {
        spelling = g_string_chunk_insert(reader->texts, value);
        g_hash_table_insert(reader->spellings, g_steal_pointer(&key), spelling);
    }
    return spelling;
}

/* Like a header, a column's name matches whatever its case and signs. */
static const char *find_value(json_t *object, const char *column) {
    g_autofree char *wanted = text_slug(column);
    const json_t *found = json_object_get(object, column);
    for (void *at = json_object_iter(object); found == NULL && at != NULL;
         at = json_object_iter_next(object, at)) {
        g_autofree char *slug = text_slug(json_object_iter_key(at));
        found = g_str_equal(slug, wanted) ? json_object_iter_value(at) : NULL;
    }
    return json_is_string(found) ? json_string_value(found) : "";
}

const char *const *detail_reader_values(DetailReader *reader, const char *details) {
    const char **values = g_hash_table_lookup(reader->values, details);
    if (values == NULL && reader->columns->len > 0) {
        json_t *object = json_loads(details, 0, NULL);
        values = g_new(const char *, reader->columns->len);
        for (guint i = 0; i < reader->columns->len; i++) {
            values[i] = spell(reader, i, find_value(object, g_ptr_array_index(reader->columns, i)));
        }
        json_decref(object);
        g_hash_table_insert(reader->values, g_strdup(details), values);
    }
    return values;
}

bool db_detail_columns_read(Db *db, GPtrArray *columns, GStringChunk *texts, GError **error) {
    Query query =
        query_begin(db, "SELECT min(substr(rule, length('--by ') + 1)) FROM import_rules"
                        " WHERE rule GLOB '--by *' AND import_id IN (SELECT max(id) FROM imports"
                        "  WHERE kind = 'tickets' AND status = 'loaded' GROUP BY source)"
                        " GROUP BY lower(rule) ORDER BY 1");
    while (query_next(&query)) {
        g_ptr_array_add(columns, g_string_chunk_insert(texts, column_text(&query)));
    }
    return query_finish(&query, error);
}
