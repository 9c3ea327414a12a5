#include "ingest/table/xlsx/xlsx.h"

#include "core/text.h"
#include "ingest/limits.h"
#include "ingest/source/unpack.h"
#include "ingest/table/xlsx/sheet.h"
#include "ingest/table/xlsx/xml.h"

#include <string.h>

/* Spreadsheets allow a few hundred formats, and codes of 255 characters. */
enum { MOST_FORMATS = 100000, LONGEST_NAME = 512 };

typedef struct {
    Workbook *workbook;
    GHashTable *places; /* of the archive's members, by their names in lower case */
    const char *folder; /* of the part whose relations are being read */
    GHashTable *parts;  /* paths of worksheets by their id, and of other parts by their type */
    GHashTable *codes;  /* by the format's id */
    bool is_in_codes;
    bool is_in_cell_styles;
    bool is_phonetic; /* a reading aid, which is no part of the text */
} Package;

/* G_MAXUINT if there is no such part. */
static guint place_of(const Package *package, const char *path) {
    g_autofree char *key = g_ascii_strdown(path, -1);
    const guint *place = g_hash_table_lookup(package->places, key);
    return place != NULL ? *place : G_MAXUINT;
}

static bool parse_part(const Package *package, const char *path, XmlHandler handler,
                       GError **error) {
    const guint place = place_of(package, path);
    if (place == G_MAXUINT) {
        g_autofree char *detail = g_strconcat("it lacks ", path, NULL);
        return workbook_fail_damaged(detail, error);
    }
    return xml_parse(package->workbook->file, place, handler, error);
}

static char *copy_attribute(const char **attributes, const char *name) {
    return text_shorten(xml_attribute(attributes, name), LONGEST_NAME);
}

static bool open_relation(void *data, const char *name, const char **attributes, GError **error) {
    Package *package = data;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/');
    if (strcmp(name, "Relationship") != 0 || type == NULL ||
        !text_is_one_of(type, "/officeDocument|/worksheet|/styles|/sharedStrings")) {
        return true;
    }
    g_autofree char *target = g_strdelimit(copy_attribute(attributes, "Target"), "\\", '/');
    g_autofree char *path = g_canonicalize_filename(target, package->folder);
    g_hash_table_insert(package->parts,
                        strcmp(type, "/worksheet") == 0 ? copy_attribute(attributes, "Id")
                                                        : g_strdup(type),
                        g_strdup(path + strspn(path, "/")));
    return workbook_check_count(g_hash_table_size(package->parts), MOST_MEMBERS, "parts", error);
}

/* The package's own are those of the part with no name. */
static bool read_relations(Package *package, const char *part, GError **error) {
    const char *slash = strrchr(part, '/');
    const int length = slash != NULL ? (int)(slash + 1 - part) : 0;
    g_autofree char *folder = g_strdup_printf("/%.*s", length, part);
    g_autofree char *path = g_strdup_printf("%s_rels/%s.rels", folder + 1, part + length);
    package->folder = folder;
    return parse_part(package, path, (XmlHandler){open_relation, NULL, package}, error);
}

static bool says_yes(const char **attributes, const char *name) {
    return text_is_one_of(xml_attribute(attributes, name), "1|true");
}

static bool open_in_book(void *data, const char *name, const char **attributes, GError **error) {
    Package *package = data;
    Workbook *workbook = package->workbook;
    const char *path = g_hash_table_lookup(package->parts, xml_attribute(attributes, "id"));
    workbook->counts_from_1904 |=
        strcmp(name, "workbookPr") == 0 && says_yes(attributes, "date1904");
    workbook->has_stale_formulas |=
        strcmp(name, "calcPr") == 0 && says_yes(attributes, "fullCalcOnLoad");
    if (strcmp(name, "sheet") != 0 || path == NULL) {
        return true;
    }
    const Sheet sheet = {copy_attribute(attributes, "name"),
                         text_is_one_of(xml_attribute(attributes, "state"), "hidden|veryHidden"),
                         place_of(package, path)};
    return workbook_add_sheet(workbook, sheet, error);
}

static bool open_in_styles(void *data, const char *name, const char **attributes, GError **error) {
    Package *package = data;
    const char *id = xml_attribute(attributes, "numFmtId");
    package->is_in_codes |= strcmp(name, "numFmts") == 0;
    package->is_in_cell_styles |= strcmp(name, "cellXfs") == 0;
    if (package->is_in_codes && strcmp(name, "numFmt") == 0) {
        g_hash_table_insert(package->codes, copy_attribute(attributes, "numFmtId"),
                            copy_attribute(attributes, "formatCode"));
    } else if (package->is_in_cell_styles && strcmp(name, "xf") == 0) {
        return workbook_add_style(package->workbook, xml_count(id, G_MAXINT),
                                  g_hash_table_lookup(package->codes, id), error);
    }
    return workbook_check_count(g_hash_table_size(package->codes), MOST_FORMATS, "formats", error);
}

static bool close_in_styles(void *data, const char *name, G_GNUC_UNUSED GString *text,
                            G_GNUC_UNUSED GError **error) {
    Package *package = data;
    package->is_in_codes &= strcmp(name, "numFmts") != 0;
    package->is_in_cell_styles &= strcmp(name, "cellXfs") != 0;
    return true;
}

static bool open_in_texts(void *data, const char *name, G_GNUC_UNUSED const char **attributes,
                          GError **error) {
    Package *package = data;
    package->is_phonetic |= strcmp(name, "rPh") == 0;
    return strcmp(name, "si") != 0 || workbook_add_text(package->workbook, "", true, error);
}

static bool close_in_texts(void *data, const char *name, GString *text, GError **error) {
    Package *package = data;
    package->is_phonetic &= strcmp(name, "rPh") != 0;
    return strcmp(name, "t") != 0 || package->is_phonetic ||
           workbook_add_text(package->workbook, xml_undo_escapes(text), false, error);
}

/* Writers name such a part even where they leave it out; a cell that needs a text will tell. */
static bool read_shared_part(const Package *package, const char *type, XmlHandler handler,
                             GError **error) {
    const char *path = g_hash_table_lookup(package->parts, type);
    return path == NULL ||
           (strcmp(type, "/sharedStrings") == 0 && place_of(package, path) == G_MAXUINT) ||
           parse_part(package, path, handler, error);
}

static bool read_package(Package *package, GError **error) {
    if (place_of(package, "_rels/.rels") != G_MAXUINT && !read_relations(package, "", error)) {
        return false;
    }
    const char *named = g_hash_table_lookup(package->parts, "/officeDocument");
    g_autofree char *book = g_strdup(named != NULL ? named : "xl/workbook.xml");
    if (g_str_has_prefix(book, "word/") || g_str_has_prefix(book, "ppt/")) {
        return error_set(error, ERROR_INPUT,
                         "it is a document or slides; save the table as CSV or xlsx");
    }
    return read_relations(package, book, error) &&
           parse_part(package, book, (XmlHandler){open_in_book, NULL, package}, error) &&
           read_shared_part(package, "/styles",
                            (XmlHandler){open_in_styles, close_in_styles, package}, error) &&
           read_shared_part(package, "/sharedStrings",
                            (XmlHandler){open_in_texts, close_in_texts, package}, error);
}

Workbook *xlsx_open(Bytes *archive, GError **error) {
    g_autoptr(GPtrArray) members = unpack_list(archive, error);
    if (members == NULL) {
        return NULL;
    }
    g_autoptr(GHashTable) places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) codes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = members->len; i-- > 0;) {
        const char *name = g_ptr_array_index(members, i);
        g_hash_table_insert(places, g_ascii_strdown(name + strspn(name, "/"), -1),
                            g_memdup2(&i, sizeof i));
    }
    g_autoptr(Workbook) workbook = workbook_begin(archive, xlsx_sheet_read);
    Package package = {workbook, places, .parts = parts, .codes = codes};
    return read_package(&package, error) ? g_steal_pointer(&workbook) : NULL;
}
