#include "ingest/table/xlsx_sheet.h"

#include "ingest/source/unpack.h"
#include "ingest/table/csv_reader.h"

#include <string.h>

enum { LAST_ROW = 1048576, LAST_COLUMN = 16384, FLUSH_SIZE = 64 * 1024 };

typedef enum { CELL_NUMBER, CELL_SHARED_TEXT, CELL_FLAG, CELL_TEXT } CellType;

typedef struct {
    gint64 column; /* from 1 */
    CellType type;
    CellFormat format;
    bool lacks_result; /* a formula that no spreadsheet has worked out yet */
} Cell;

typedef struct {
    const Workbook *workbook;
    DecimalMark mark;
    SheetText *sheet;
    GString *out;
    GString *value;
    gint64 row;
    gint64 written; /* the column that `out` has reached in this row; 0 while it is empty */
    gint64 widest;
    Cell cell;
    bool is_phonetic;
} Writer;

static bool fail_at(const Writer *writer, const char *detail, GError **error) {
    return error_set(error, ERROR_INPUT,
                     "the workbook is damaged (row %" G_GINT64_FORMAT ": %s); save it again",
                     writer->row, detail);
}

static bool flush(Writer *writer, GError **error) {
    const bool ok = bytes_append(writer->sheet->text, writer->out->str, writer->out->len, error);
    g_string_truncate(writer->out, 0);
    return ok &&
           unpack_check_growth(bytes_size(writer->workbook->archive), writer->sheet->text, error);
}

static void repeat(GString *out, char character, gint64 count) {
    for (gint64 i = 0; i < count; i++) {
        g_string_append_c(out, character);
    }
}

static bool open_row(Writer *writer, const char *number, GError **error) {
    const gint64 row = number[0] != '\0' ? xml_count(number, LAST_ROW) : writer->row + 1;
    if (row <= writer->row) {
        return fail_at(writer, "the next row is out of order", error);
    }
    repeat(writer->out, '\n', row - MAX(writer->row, 1));
    writer->row = row;
    writer->written = writer->cell.column = 0;
    return true;
}

static CellType cell_type(const char *name) {
    if (name[0] == '\0' || strcmp(name, "n") == 0) {
        return CELL_NUMBER;
    }
    if (strcmp(name, "s") == 0) {
        return CELL_SHARED_TEXT;
    }
    return strcmp(name, "b") == 0 ? CELL_FLAG : CELL_TEXT;
}

static bool open_cell(Writer *writer, const char **attributes, GError **error) {
    gint64 column = 0;
    for (const char *at = xml_attribute(attributes, "r");
         g_ascii_isalpha(*at) && column <= LAST_COLUMN; at++) {
        column = column * 26 + (g_ascii_toupper(*at) - 'A' + 1);
    }
    column = column > 0 ? column : writer->cell.column + 1;
    if (column <= writer->cell.column || column > LAST_COLUMN) {
        return fail_at(writer, "a cell is out of order", error);
    }
    const GArray *formats = writer->workbook->formats;
    const gint64 style = MAX(0, xml_count(xml_attribute(attributes, "s"), G_MAXINT));
    writer->cell = (Cell){.column = column, .type = cell_type(xml_attribute(attributes, "t"))};
    if (style < formats->len) {
        writer->cell.format = g_array_index(formats, CellFormat, style);
    }
    g_string_truncate(writer->value, 0);
    return true;
}

static void see_merge(Writer *writer, const char *range) {
    const char *first_row = strpbrk(range, "0123456789");
    const char *colon = strchr(range, ':');
    const char *last_row = colon != NULL ? strpbrk(colon, "0123456789") : NULL;
    if (first_row != NULL && last_row != NULL &&
        g_ascii_strtoll(first_row, NULL, 10) != g_ascii_strtoll(last_row, NULL, 10)) {
        g_strlcpy(writer->sheet->tall_merge, range, sizeof writer->sheet->tall_merge);
    }
}

static bool open_element(void *data, const char *name, const char **attributes, GError **error) {
    Writer *writer = data;
    if (strcmp(name, "c") == 0) {
        return open_cell(writer, attributes, error);
    }
    if (strcmp(name, "mergeCell") == 0) {
        see_merge(writer, xml_attribute(attributes, "ref"));
    }
    writer->cell.lacks_result |= strcmp(name, "f") == 0;
    writer->is_phonetic |= strcmp(name, "rPh") == 0;
    return strcmp(name, "row") != 0 || open_row(writer, xml_attribute(attributes, "r"), error);
}

/* Replaces the cell's stored value with the text that it stands for. */
static bool interpret(Writer *writer, GError **error) {
    const Workbook *workbook = writer->workbook;
    GString *value = writer->value;
    double number = 0;
    if (writer->cell.lacks_result) {
        g_string_assign(value, "(formula with no saved result)");
    } else if (value->len > 0 && writer->cell.type == CELL_SHARED_TEXT) {
        const gint64 index = xml_count(value->str, G_MAXINT);
        if (index < 0 || index >= workbook->text_starts->len) {
            return fail_at(writer, "a cell's text is missing", error);
        }
        g_string_assign(value, workbook->texts->str +
                                   g_array_index(workbook->text_starts, guint32, index));
    } else if (value->len > 0 && writer->cell.type == CELL_FLAG) {
        g_string_assign(value, value->str[0] == '0' ? "FALSE" : "TRUE");
    } else if (writer->cell.type == CELL_NUMBER &&
               number_parse(value->str, DECIMAL_POINT, &number)) {
        const NumberText text = xlsx_format_number(number, writer->cell.format,
                                                   workbook->counts_from_1904, writer->mark);
        g_string_assign(value, text.text);
    }
    return true;
}

/* A line break becomes a tab, so that lines and rows keep the same numbers. */
static void append_quoted_on_one_line(GString *out, const char *text) {
    static const char RETURN[] = "_x000D_";
    g_string_append_c(out, '"');
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '_' && g_str_has_prefix(at, RETURN)) {
            at += strlen(RETURN) - 1;
        } else {
            repeat(out, (char)(*at == '\n' || *at == '\r' ? '\t' : *at), *at == '"' ? 2 : 1);
        }
    }
    g_string_append_c(out, '"');
}

static bool close_cell(Writer *writer, GError **error) {
    if (!interpret(writer, error)) {
        return false;
    }
    if (writer->value->len > 0) {
        repeat(writer->out, ',', writer->cell.column - MAX(writer->written, 1));
        writer->written = writer->cell.column;
        append_quoted_on_one_line(writer->out, writer->value->str);
        g_string_truncate(writer->value, 0);
    }
    return true;
}

/* A sheet leaves out a row's empty last cells, which in CSV would look like a row cut short. */
static void close_row(Writer *writer) {
    if (writer->written > 0) {
        writer->widest = MAX(writer->widest, writer->written);
        repeat(writer->out, ',', writer->widest - writer->written);
        writer->sheet->rows++;
    }
}

static bool close_element(void *data, const char *name, const char *text, GError **error) {
    Writer *writer = data;
    writer->is_phonetic &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "v") == 0 || (strcmp(name, "t") == 0 && !writer->is_phonetic)) {
        writer->cell.lacks_result &= text[0] == '\0' && writer->cell.type != CELL_TEXT;
        return g_string_append(writer->value, text)->len <= CSV_LONGEST_ROW ||
               fail_at(writer, "a cell is longer than the limit of 1 MiB", error);
    }
    if (strcmp(name, "row") == 0) {
        close_row(writer);
    }
    return (strcmp(name, "c") != 0 || close_cell(writer, error)) &&
           (writer->out->len < FLUSH_SIZE || flush(writer, error));
}

bool sheet_text_read(const Workbook *workbook, guint index, DecimalMark mark, SheetText *sheet,
                     GError **error) {
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) value = g_string_new(NULL);
    *sheet = (SheetText){.text = bytes_new()};
    Writer writer = {
        .workbook = workbook, .mark = mark, .sheet = sheet, .out = out, .value = value};
    if (!workbook_parse_sheet(workbook, index, (XmlHandler){open_element, close_element, &writer},
                              error)) {
        return false;
    }
    g_string_append_c(out, '\n');
    return flush(&writer, error);
}

void sheet_text_clear(SheetText *sheet) {
    g_clear_pointer(&sheet->text, bytes_free);
}
