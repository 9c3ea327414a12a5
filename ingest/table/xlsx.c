#include "ingest/table/xlsx.h"

#include "core/text.h"
#include "ingest/limits.h"
#include "ingest/source/unpack.h"

#include <string.h>

/* Spreadsheets allow about 65,000 styles, a few hundred formats, and codes of 255 characters. */
enum { MOST_STYLES = 1000000, MOST_FORMATS = 100000, LONGEST_NAME = 512 };

static bool check_count(guint count, guint most, const char *what, GError **error) {
    return count < most ||
           error_set(error, ERROR_INPUT,
                     "the workbook is over the limit of %u %s; save the sheet as CSV", most, what);
}

static bool parse_part(const Workbook *workbook, const char *path, XmlHandler handler,
                       GError **error) {
    for (guint i = 0; i < workbook->members->len; i++) {
        if (g_ascii_strcasecmp(g_ptr_array_index(workbook->members, i), path) == 0) {
            g_autoptr(Bytes) part = unpack_member(workbook->archive, i, UNPACK_WHOLE, error);
            return part != NULL && xml_parse(part, handler, error);
        }
    }
    return error_set(error, ERROR_INPUT, "the workbook is damaged (it lacks %s); save it again",
                     path);
}

static char *copy_attribute(const char **attributes, const char *name) {
    return text_shorten(xml_attribute(attributes, name), LONGEST_NAME);
}

static bool open_relation(void *data, const char *name, const char **attributes, GError **error) {
    Workbook *workbook = data;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/');
    if (strcmp(name, "Relationship") != 0 || type == NULL ||
        !text_is_one_of(type, "/worksheet|/styles|/sharedStrings")) {
        return true;
    }
    g_autofree char *target = copy_attribute(attributes, "Target");
    g_autofree char *path = g_canonicalize_filename(target, "/xl");
    g_hash_table_insert(workbook->parts,
                        strcmp(type, "/worksheet") == 0 ? copy_attribute(attributes, "Id")
                                                        : g_strdup(type),
                        g_strdup(path + 1));
    return check_count(g_hash_table_size(workbook->parts), MOST_MEMBERS, "parts", error);
}

static bool open_in_book(void *data, const char *name, const char **attributes, GError **error) {
    Workbook *workbook = data;
    if (strcmp(name, "workbookPr") == 0) {
        workbook->counts_from_1904 |=
            text_is_one_of(xml_attribute(attributes, "date1904"), "1|true");
    } else if (strcmp(name, "sheet") == 0 &&
               g_hash_table_contains(workbook->parts, xml_attribute(attributes, "id"))) {
        const Sheet sheet = {
            copy_attribute(attributes, "name"), copy_attribute(attributes, "id"),
            text_is_one_of(xml_attribute(attributes, "state"), "hidden|veryHidden")};
        g_array_append_val(workbook->sheets, sheet);
    }
    return check_count(workbook->sheets->len, MOST_MEMBERS, "sheets", error);
}

typedef struct {
    Workbook *workbook;
    GHashTable *codes; /* by the format's id */
    bool is_in_codes;
    bool is_in_cell_styles;
    bool is_phonetic; /* a reading aid, which is no part of the text */
} Shared;

static bool open_in_styles(void *data, const char *name, const char **attributes, GError **error) {
    Shared *shared = data;
    const char *id = xml_attribute(attributes, "numFmtId");
    shared->is_in_codes |= strcmp(name, "numFmts") == 0;
    shared->is_in_cell_styles |= strcmp(name, "cellXfs") == 0;
    if (shared->is_in_codes && strcmp(name, "numFmt") == 0) {
        g_hash_table_insert(shared->codes, copy_attribute(attributes, "numFmtId"),
                            copy_attribute(attributes, "formatCode"));
    } else if (shared->is_in_cell_styles && strcmp(name, "xf") == 0) {
        const CellFormat format =
            xlsx_format(xml_count(id, G_MAXINT), g_hash_table_lookup(shared->codes, id));
        g_array_append_val(shared->workbook->formats, format);
    }
    return check_count(shared->workbook->formats->len, MOST_STYLES, "styles", error) &&
           check_count(g_hash_table_size(shared->codes), MOST_FORMATS, "formats", error);
}

static bool close_in_styles(void *data, const char *name, G_GNUC_UNUSED const char *text,
                            G_GNUC_UNUSED GError **error) {
    Shared *shared = data;
    shared->is_in_codes &= strcmp(name, "numFmts") != 0;
    shared->is_in_cell_styles &= strcmp(name, "cellXfs") != 0;
    return true;
}

static bool open_in_texts(void *data, const char *name, G_GNUC_UNUSED const char **attributes,
                          G_GNUC_UNUSED GError **error) {
    Shared *shared = data;
    shared->is_phonetic |= strcmp(name, "rPh") == 0;
    if (strcmp(name, "si") == 0) {
        const guint32 start = (guint32)g_string_append_c(shared->workbook->texts, '\0')->len;
        g_array_append_val(shared->workbook->text_starts, start);
    }
    return true;
}

static bool close_in_texts(void *data, const char *name, const char *text, GError **error) {
    Shared *shared = data;
    const Workbook *workbook = shared->workbook;
    shared->is_phonetic &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "t") == 0 && !shared->is_phonetic) {
        g_string_append(workbook->texts, text);
    }
    const size_t size = workbook->texts->len + workbook->text_starts->len * sizeof(guint32);
    return check_count((guint)(size >> 20), MOST_SHARED_TEXT_MIB, "MiB of text", error);
}

static bool read_shared_parts(Workbook *workbook, GError **error) {
    g_autoptr(GHashTable) codes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Shared shared = {.workbook = workbook, .codes = codes};
    const char *styles = g_hash_table_lookup(workbook->parts, "/styles");
    const char *texts = g_hash_table_lookup(workbook->parts, "/sharedStrings");
    return (styles == NULL ||
            parse_part(workbook, styles, (XmlHandler){open_in_styles, close_in_styles, &shared},
                       error)) &&
           (texts == NULL ||
            parse_part(workbook, texts, (XmlHandler){open_in_texts, close_in_texts, &shared},
                       error));
}

static void clear_sheet(gpointer sheet) {
    g_free(((Sheet *)sheet)->name);
    g_free(((Sheet *)sheet)->relation);
}

Workbook *workbook_open(Bytes *archive, GError **error) {
    GPtrArray *members = unpack_list(archive, error);
    if (members == NULL) {
        return NULL;
    }
    g_autoptr(Workbook) workbook = g_new(Workbook, 1);
    *workbook = (Workbook){.archive = archive,
                           .members = members,
                           .parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                           .sheets = g_array_new(FALSE, FALSE, sizeof(Sheet)),
                           .formats = g_array_new(FALSE, FALSE, sizeof(CellFormat)),
                           .texts = g_string_new(NULL),
                           .text_starts = g_array_new(FALSE, FALSE, sizeof(guint32))};
    g_array_set_clear_func(workbook->sheets, clear_sheet);
    const bool ok = parse_part(workbook, "xl/_rels/workbook.xml.rels",
                               (XmlHandler){open_relation, NULL, workbook}, error) &&
                    parse_part(workbook, "xl/workbook.xml",
                               (XmlHandler){open_in_book, NULL, workbook}, error) &&
                    read_shared_parts(workbook, error);
    return ok ? g_steal_pointer(&workbook) : NULL;
}

void workbook_free(Workbook *workbook) {
    if (workbook != NULL) {
        g_ptr_array_unref(workbook->members);
        g_hash_table_unref(workbook->parts);
        g_array_unref(workbook->sheets);
        g_array_unref(workbook->formats);
        g_string_free(workbook->texts, TRUE);
        g_array_unref(workbook->text_starts);
        g_free(workbook);
    }
}

bool workbook_parse_sheet(const Workbook *workbook, guint index, XmlHandler handler,
                          GError **error) {
    const char *path =
        g_hash_table_lookup(workbook->parts, workbook_sheet(workbook, index)->relation);
    return parse_part(workbook, path != NULL ? path : "a sheet", handler, error);
}
