#include "ingest/table/xlsx/sheet.h"

#include "core/instant.h"
#include "core/text.h"
#include "ingest/table/csv_reader.h"
#include "ingest/table/xlsx/xml.h"

#include <string.h>

enum { LAST_ROW = 1048576, LAST_COLUMN = 16384 };

/* In the order of their names. */
typedef enum {
    CELL_NUMBER,
    CELL_SHARED_TEXT,
    CELL_FLAG,
    CELL_DATE,
    CELL_ERROR,
    CELL_TEXT
} CellType;
static const char TYPE_NAMES[] = "n|s|b|d|e";

typedef struct {
    const Workbook *workbook;
    Grid *grid;
    gint64 row;
    gint64 column; /* from 1 */
    CellType type;
    CellFormat format;
    GString *value;
    bool is_formula;
    bool has_value;
    bool is_inline; /* then a value beside the text is a mere copy of it */
    bool is_phonetic;
} Reader;

static bool fail_at(const Reader *reader, const char *fault, GError **error) {
    g_autofree char *detail = g_strdup_printf("row %" G_GINT64_FORMAT ": %s", reader->row, fault);
    return workbook_fail_damaged(detail, error);
}

static bool open_row(Reader *reader, const char *number, GError **error) {
    const gint64 row = number[0] != '\0' ? xml_count(number, LAST_ROW) : reader->row + 1;
    if (row <= reader->row || row > G_MAXINT) {
        return fail_at(reader, "the next row is out of order", error);
    }
    reader->row = row;
    reader->column = 0;
    return true;
}

/* From 1; 0 if the name has no letters. */
static gint64 column_of(const char *cell_name) {
    gint64 column = 0;
    for (const char *at = cell_name; g_ascii_isalpha(*at) && column <= LAST_COLUMN; at++) {
        column = column * 26 + (g_ascii_toupper(*at) - 'A' + 1);
    }
    return column;
}

static bool open_cell(Reader *reader, const char **attributes, GError **error) {
    gint64 column = column_of(xml_attribute(attributes, "r"));
    column = column > 0 ? column : reader->column + 1;
    if (column <= reader->column || column > LAST_COLUMN || reader->row == 0) {
        return fail_at(reader, "a cell is out of order", error);
    }
    const char *type_name = xml_attribute(attributes, "t");
    const int type = type_name[0] == '\0' ? CELL_NUMBER : text_place_among(type_name, TYPE_NAMES);
    *reader = (Reader){
        reader->workbook,
        reader->grid,
        reader->row,
        column,
        type >= 0 ? (CellType)type : CELL_TEXT,
        workbook_format(reader->workbook, xml_count(xml_attribute(attributes, "s"), G_MAXINT)),
        .value = g_string_truncate(reader->value, 0)};
    return true;
}

static void see_merge(Reader *reader, const char *range) {
    const char *first_row = strpbrk(range, "0123456789");
    const char *colon = strchr(range, ':');
    const char *last_row = colon != NULL ? strpbrk(colon, "0123456789") : NULL;
    if (first_row != NULL && last_row != NULL) {
        grid_note_merge(reader->grid, (GridMerge){(guint32)g_ascii_strtoull(first_row, NULL, 10),
                                                  (guint32)g_ascii_strtoull(last_row, NULL, 10),
                                                  (guint32)(column_of(range) - 1)});
    }
}

static bool open_element(void *data, const char *name, const char **attributes, GError **error) {
    Reader *reader = data;
    if (strcmp(name, "c") == 0) {
        return open_cell(reader, attributes, error);
    }
    if (strcmp(name, "mergeCell") == 0) {
        see_merge(reader, xml_attribute(attributes, "ref"));
    }
    reader->is_formula |= strcmp(name, "f") == 0;
    reader->is_phonetic |= strcmp(name, "rPh") == 0;
    return strcmp(name, "row") != 0 || open_row(reader, xml_attribute(attributes, "r"), error);
}

/* Strict Open XML spells a serial out, with its rounding error. One with a zone stays text. */
static bool parse_date(const char *text, bool counts_from_1904, double *serial) {
    const bool has_date = strchr(text, '-') != NULL;
    const char *clock = has_date ? strchr(text, 'T') : text + (text[0] == 'T');
    if (clock == NULL || clock[1 + strspn(clock + 1, "0123456789:.")] != '\0') {
        return false;
    }
    g_autofree char *full =
        g_strconcat(has_date ? text : "1899-12-30T", has_date ? "" : clock, "Z", NULL);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(full, NULL);
    if (time == NULL) {
        return false;
    }
    const double seconds =
        (double)g_date_time_to_unix(time) + g_date_time_get_microsecond(time) / 1e6;
    *serial = seconds / DAY + SERIAL_OF_1970;
    *serial -= counts_from_1904 && *serial >= SERIAL_OF_1904 ? SERIAL_OF_1904 : 0;
    return *serial >= 0;
}

/* Replaces the cell's stored text with what it stands for. */
static bool interpret(const Reader *reader, GridCell *cell, GError **error) {
    const Workbook *workbook = reader->workbook;
    switch (reader->type) {
    case CELL_NUMBER:
        cell->text = number_parse(cell->text, DECIMAL_POINT, &cell->number) ? NULL : cell->text;
        break;
    case CELL_SHARED_TEXT:
        cell->text = workbook_text(workbook, xml_count(cell->text, G_MAXINT));
        return cell->text != NULL || fail_at(reader, "a cell's text is missing", error);
    case CELL_FLAG:
        cell->text = text_is_one_of(cell->text, "0|false") ? "FALSE" : "TRUE";
        break;
    case CELL_DATE:
        if (parse_date(cell->text, workbook->counts_from_1904, &cell->number)) {
            cell->text = NULL;
            cell->format.shown_as =
                cell->format.shown_as == SHOWN_AS_CLOCK ? SHOWN_AS_CLOCK : SHOWN_AS_DATE;
        }
        break;
    case CELL_ERROR:
        cell->text = cell_is_nameless(cell->text) ? cell->text : "#VALUE!";
        break;
    case CELL_TEXT:
        break;
    }
    return true;
}

static bool close_cell(Reader *reader, GError **error) {
    const Origin formula =
        reader->workbook->has_stale_formulas ? ORIGIN_STALE_FORMULA : ORIGIN_FORMULA;
    GridCell cell = {
        (guint32)reader->row, (guint32)reader->column - 1,
        reader->type == CELL_TEXT ? reader->value->str : g_strstrip(reader->value->str),
        .format = reader->format, .origin = reader->is_formula ? formula : ORIGIN_TYPED};
    if (reader->is_formula &&
        (!reader->has_value || (cell.text[0] == '\0' && reader->type != CELL_TEXT))) {
        cell.text = CELL_UNWORKED;
    } else if (cell.text[0] != '\0' && !interpret(reader, &cell, error)) {
        return false;
    }
    return reader->column == 0 || grid_add(reader->grid, cell, error);
}

static bool close_element(void *data, const char *name, GString *text, GError **error) {
    Reader *reader = data;
    reader->is_phonetic &= strcmp(name, "rPh") != 0;
    const bool is_text = strcmp(name, "t") == 0 && !reader->is_phonetic;
    if (is_text && !reader->is_inline) {
        reader->is_inline = true;
        g_string_truncate(reader->value, 0);
    }
    if (is_text || (strcmp(name, "v") == 0 && !reader->is_inline)) {
        reader->has_value = true;
        return g_string_append(reader->value, xml_undo_escapes(text))->len <= CSV_LONGEST_ROW ||
               fail_at(reader, "a cell is longer than the limit of 1 MiB", error);
    }
    return strcmp(name, "c") != 0 || close_cell(reader, error);
}

bool xlsx_sheet_read(const Workbook *workbook, const Sheet *sheet, Grid *grid, GError **error) {
    g_autoptr(GString) value = g_string_new(NULL);
    Reader reader = {.workbook = workbook, .grid = grid, .value = value};
    return sheet->place != G_MAXUINT
               ? xml_parse(workbook->file, (guint)sheet->place,
                           (XmlHandler){open_element, close_element, &reader}, error)
               : workbook_fail_damaged("it lacks a sheet", error);
}
