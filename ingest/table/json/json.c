#include "ingest/table/json/json.h"

#include "core/text.h"
#include "ingest/limits.h"
#include "ingest/table/csv_reader.h"
#include "ingest/table/json/choice.h"

#include <string.h>

/* The records are chosen by so many of the first documents. */
enum { SURVEYED_DOCUMENTS = 200, SURVEYED_SIZE = 4 * 1024 * 1024 };

typedef struct {
    guint place;
    guint32 row; /* the last record that had a value for it */
    GString *text;
    const json_t *real; /* set while its value is just one fraction */
} Column;

typedef struct {
    Grid *grid;
    GPtrArray *header;
    size_t header_size;
    GHashTable *columns;  /* by name */
    GPtrArray *filled;    /* the columns that this record has values for */
    GHashTable *unfilled; /* the names of nulls and of empty lists */
    GString *name;
    guint32 row;
    size_t lists; /* that were visited */
    size_t listless_pages;
    bool lacks_pages;
    bool inherits_times;
} Flattener;

static void column_free(gpointer column) {
    g_string_free(((Column *)column)->text, TRUE);
    g_free(column);
}

static bool check_width(Flattener *table, GError **error) {
    table->header_size += table->name->len + 3;
    return (table->header->len + g_hash_table_size(table->unfilled) <= MOST_COLUMNS &&
            table->header_size < CSV_LONGEST_ROW) ||
           error_set(error, ERROR_INPUT,
                     "record %u: the records have over the limit of %d keys, or of 1 MiB of them; "
                     "--sheet PATH names the list of records",
                     table->row, MOST_COLUMNS);
}

static void append_text(GString *out, const json_t *string, bool is_utc, const char *name) {
    const char *text = json_string_value(string);
    /* Zabbix and Go have no null for a time, and .NET wraps its milliseconds. */
    if ((g_str_has_suffix(name, "r_clock") && strcmp(text, "0") == 0) ||
        g_str_has_prefix(text, "0001-01-01T00:00:00")) {
        return;
    }
    if (g_str_has_prefix(text, "/Date(")) {
        text += strlen("/Date(");
        g_string_append_len(out, text,
                            (gssize)(strspn(text + (*text == '-'), "0123456789") + (*text == '-')));
        return;
    }
    /* A tab stands only between the items of a list. */
    for (size_t i = 0; i < json_string_length(string); i++) {
        g_string_append_c(out, (char)((guchar)text[i] < ' ' ? ' ' : text[i]));
    }
    g_string_append(out, is_utc ? "Z" : "");
}

static bool add_scalar(Flattener *table, const json_t *value, bool is_utc, GError **error) {
    Column *column = g_hash_table_lookup(table->columns, table->name->str);
    if (column == NULL) {
        column = g_new(Column, 1);
        *column = (Column){.place = table->header->len, .text = g_string_new(NULL)};
        g_ptr_array_add(table->header, g_strdup(table->name->str));
        g_hash_table_insert(table->columns, table->header->pdata[column->place], column);
        if (!check_width(table, error)) {
            return false;
        }
    }
    if (column->row != table->row) {
        column->row = table->row;
        g_string_truncate(column->text, 0);
        g_ptr_array_add(table->filled, column);
    }
    column->real = column->text->len == 0 && json_is_real(value) ? value : NULL;
    g_string_append(column->text, column->text->len > 0 ? "\t" : "");
    if (json_is_string(value)) {
        append_text(column->text, value, is_utc, table->name->str);
    } else if (json_is_integer(value)) {
        g_string_append_printf(column->text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    } else if (json_is_real(value)) {
        g_string_append(column->text, number_exact(json_real_value(value)).text);
    } else {
        g_string_append(column->text, json_is_true(value) ? "true" : "false");
    }
    return true;
}

static bool add_value(Flattener *table, json_t *given, GError **error);

static bool add_member(Flattener *table, const char *key, json_t *value, GError **error) {
    const size_t length = table->name->len;
    g_string_append(g_string_append(table->name, length > 0 ? "." : ""), key);
    const bool ok = add_value(table, value, error);
    g_string_truncate(table->name, length);
    return ok;
}

static bool add_value(Flattener *table, json_t *given, GError **error) {
    json_t *value = table->name->len > 0 ? shape_unwrap(given) : given;
    const bool is_container = json_is_object(value) || json_is_array(value);
    if (!is_container && !json_is_null(value)) {
        /* ServiceNow keeps its times in UTC. */
        const bool is_utc = value == json_object_get(given, "value") && shape_is_time(value) &&
                            json_string_length(value) == strlen("2025-03-14 09:26:53");
        return add_scalar(table, value, is_utc, error);
    }
    if (json_object_size(value) + json_array_size(value) == 0) {
        return table->name->len == 0 || g_hash_table_contains(table->unfilled, table->name->str) ||
               (g_hash_table_add(table->unfilled, g_strdup(table->name->str)) &&
                check_width(table, error));
    }
    bool ok = true;
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(value, key, member) {
        ok = ok && add_member(table, key, member, error);
    }
    for (size_t i = 0; ok && i < json_array_size(value); i++) {
        ok = add_value(table, json_array_get(value, i), error);
    }
    return ok;
}

/* What the records of a list have from around it: the site, and the labels of the record that holds
 * them. Its id and status are not theirs, so those keep its name before them. */
static void inherit(json_t *object, const char *prefix, bool is_record, bool wants_times,
                    json_t *fields) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        value = shape_unwrap(value);
        g_autofree char *slug = text_slug(key);
        const bool is_site =
            text_slug_has(slug, "site|node|host|hostname|device|cell|instance|target|station") &&
            !text_slug_has(slug, "count|total");
        const bool is_time = !is_site && shape_is_time(value);
        g_autofree char *name =
            is_site || is_time ? g_strdup(key) : g_strjoin(".", prefix, key, NULL);
        if (json_is_object(value) && is_record) {
            inherit(value, name, true, wants_times, fields);
        } else if (is_time ? is_record && wants_times
                           : (json_is_string(value) && (is_site || is_record)) ||
                                 (json_is_integer(value) &&
                                  (is_site || (is_record && text_slug_has(slug, "id"))))) {
            json_object_set_nocheck(fields, name, value);
        }
    }
}

static void inherit_all(const Holder *holder, bool wants_times, json_t *fields) {
    if (holder != NULL) {
        inherit_all(holder->outer, wants_times, fields);
        inherit(holder->object, holder->name != NULL ? holder->name : "parent",
                holder->name != NULL, wants_times, fields);
    }
}

static bool add_record(Flattener *table, json_t *record, json_t *inherited, GError **error) {
    record = shape_record(record);
    table->row++;
    g_ptr_array_set_size(table->filled, 0);
    bool ok = json_is_object(record) || json_is_null(record)
                  ? add_value(table, record, error)
                  : add_member(table, "value", record, error);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(inherited, key, value) {
        ok = ok && (json_is_null(record) || json_object_get(record, key) != NULL ||
                    add_member(table, key, value, error));
    }
    for (guint i = 0; ok && i < table->filled->len; i++) {
        const Column *column = g_ptr_array_index(table->filled, i);
        const GridCell cell = {table->row, column->place,
                               column->real != NULL ? NULL : column->text->str,
                               .number = json_real_value(column->real)};
        ok = grid_add(table->grid, cell, error);
    }
    return ok;
}

static bool add_records(void *data, G_GNUC_UNUSED const char *path, json_t *records,
                        const Holder *holder, GError **error) {
    Flattener *table = data;
    g_autoptr(json_t) inherited = json_object();
    inherit_all(holder, table->inherits_times, inherited);
    table->lists++;
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(records); i++) {
        ok = add_record(table, json_array_get(records, i), inherited, error);
    }
    return ok;
}

static int compare_names(gconstpointer left, gconstpointer right) {
    return strcmp(left, right);
}

/* A key that is always null is a column too, unless it stands for an object that has columns. */
static void add_unfilled(Flattener *table) {
    for (guint i = 0; i < table->header->len; i++) {
        g_autofree char *name = g_strdup(g_ptr_array_index(table->header, i));
        for (char *end = strchr(name, '\0'); end != NULL; end = strrchr(name, '.')) {
            *end = '\0';
            g_hash_table_remove(table->unfilled, name);
        }
    }
    g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(table->unfilled), compare_names);
    for (const GList *name = names; name != NULL; name = name->next) {
        g_ptr_array_add(table->header, g_strdup(name->data));
    }
}

static bool read_first(Documents *documents, json_t *first, json_t *sound, GError **error) {
    while (json_array_size(first) < SURVEYED_DOCUMENTS &&
           (json_array_size(first) < 2 || documents_size_read(documents) < SURVEYED_SIZE)) {
        json_t *document = NULL;
        if (!documents_next(documents, &document, error)) {
            return false;
        }
        if (document == NULL) {
            break;
        }
        json_array_append_new(first, document);
        if (!json_is_string(document)) {
            json_array_append(sound, document);
        }
    }
    return true;
}

static bool says_there_is_more(json_t *page) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(page, key, value) {
        if (text_is_one_of(key, "more|has_more|hasMore|exceededTransferLimit|next|next_page|"
                                "nextPageToken|@odata.nextLink") &&
            (json_is_true(value) || json_string_length(value) > 0)) {
            return true;
        }
    }
    return false;
}

/* Each of its cells is broken, so it is rejected whichever are read. */
static bool add_malformed_record(Flattener *table, GError **error) {
    bool ok = true;
    table->row++;
    for (guint i = 0; ok && i < table->header->len; i++) {
        ok = grid_add(table->grid, (GridCell){table->row, i, .text = "#MALFORMED-JSON!"}, error);
    }
    return ok;
}

static bool add_document(const Walker *walker, json_t *document, GError **error) {
    Flattener *table = walker->data;
    if (json_is_string(document)) {
        /* A page would take many records with it. */
        return strcmp(walker->only, ".") == 0
                   ? add_malformed_record(table, error)
                   : error_set(error, ERROR_INPUT, "%s", json_string_value(document));
    }
    const size_t before = table->lists;
    const bool ok = walk_document(document, walker, error);
    /* Such a page may be an error in place of records. */
    table->listless_pages += table->lists == before;
    table->lacks_pages = strcmp(walker->only, ".") != 0 && says_there_is_more(document);
    return ok;
}

static bool flatten(Documents *documents, json_t *first, const Walker *walker, GError **error) {
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(first); i++) {
        ok = add_document(walker, json_array_get(first, i), error);
    }
    json_array_clear(first);
    for (bool has_more = true; ok && has_more;) {
        g_autoptr(json_t) document = NULL;
        ok = documents_next(documents, &document, error);
        has_more = document != NULL;
        ok = ok && (!has_more || add_document(walker, document, error));
    }
    return ok;
}

static void tell_of_pages(const Flattener *table, const char *path, Notices *notices) {
    if (table->listless_pages > 0) {
        notices_add(notices, SEVERITY_WARNING, "sheet_guessed",
                    "passed over %zu of its JSON documents, which have no list at '%s'.",
                    table->listless_pages, path);
    }
    if (table->lacks_pages) {
        notices_add(notices, SEVERITY_WARNING, "export_cut",
                    "says that more pages follow, so records are missing unless other files hold "
                    "them; pages may be joined in one file.");
    }
}

bool json_read_table(Bytes *bytes, JsonRequest request, SheetText *sheet, char **path,
                     Notices *notices, GError **error) {
    g_autoptr(Documents) documents = documents_open(bytes, request.encoding, error);
    g_autoptr(json_t) first = json_array();
    g_autoptr(json_t) sound = json_array();
    *sheet = (SheetText){0};
    Choice choice = {0};
    if (documents == NULL || !read_first(documents, first, sound, error) ||
        !choice_of_records(sound, request.kind, request.path, &choice, notices, error)) {
        return false;
    }
    *path = choice.path;
    json_array_clear(sound);
    g_autoptr(Grid) grid = grid_new(bytes_size(bytes), request.mark, false);
    g_autoptr(GPtrArray) header = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) columns =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, column_free);
    g_autoptr(GPtrArray) filled = g_ptr_array_new();
    g_autoptr(GHashTable) unfilled = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GString) name = g_string_new(NULL);
    Flattener table = {grid,   header,   0,    columns,
                       filled, unfilled, name, .inherits_times = !choice.has_time};
    if (!flatten(documents, first, &(Walker){add_records, &table, *path}, error)) {
        return false;
    }
    tell_of_pages(&table, *path, notices);
    add_unfilled(&table);
    if (header->len == 0 && (table.row > 0 || request.header_if_empty == NULL)) {
        return error_set(error, ERROR_INPUT, "its JSON holds no records");
    }
    return grid_write(grid, header->len > 0 ? header : request.header_if_empty, sheet, error);
}
