#include "ingest/table/workbook.h"

#include "ingest/limits.h"

/* Spreadsheets allow about 65,000. */
enum { MOST_STYLES = 1000000 };

static void clear_sheet(gpointer sheet) {
    g_free(((Sheet *)sheet)->name);
}

Workbook *workbook_begin(Bytes *file, SheetReader read_sheet) {
    Workbook *workbook = g_new(Workbook, 1);
    *workbook = (Workbook){.file = file,
                           .read_sheet = read_sheet,
                           .sheets = g_array_new(FALSE, FALSE, sizeof(Sheet)),
                           .formats = g_array_new(FALSE, FALSE, sizeof(CellFormat)),
                           .texts = g_string_new(NULL),
                           .text_starts = g_array_new(FALSE, FALSE, sizeof(guint32))};
    g_array_set_clear_func(workbook->sheets, clear_sheet);
    return workbook;
}

void workbook_free(Workbook *workbook) {
    g_array_unref(workbook->sheets);
    g_array_unref(workbook->formats);
    g_string_free(workbook->texts, TRUE);
    g_array_unref(workbook->text_starts);
    g_clear_pointer(&workbook->stream, g_byte_array_unref);
    g_free(workbook->encoding);
    g_free(workbook);
}

bool workbook_fail_damaged(const char *detail, GError **error) {
    return error_set(error, ERROR_INPUT, "the workbook is damaged (%s); save it again", detail);
}

bool workbook_check_count(guint count, guint most, const char *what, GError **error) {
    return count < most ||
           error_set(error, ERROR_INPUT,
                     "the workbook is over the limit of %u %s; save the sheet as CSV", most, what);
}

bool workbook_add_sheet(Workbook *workbook, Sheet sheet, GError **error) {
    g_array_append_val(workbook->sheets, sheet);
    return workbook_check_count(workbook->sheets->len, MOST_MEMBERS, "sheets", error);
}

bool workbook_add_style(Workbook *workbook, gint64 format, const char *code, GError **error) {
    const CellFormat style = cell_format_of(format, code);
    g_array_append_val(workbook->formats, style);
    return workbook_check_count(workbook->formats->len, MOST_STYLES, "styles", error);
}

bool workbook_add_text(Workbook *workbook, const char *text, bool is_new, GError **error) {
    if (is_new) {
        const guint32 start = (guint32)g_string_append_c(workbook->texts, '\0')->len;
        g_array_append_val(workbook->text_starts, start);
    }
    g_string_append(workbook->texts, text);
    const size_t size = workbook->texts->len + workbook->text_starts->len * sizeof(guint32);
    return workbook_check_count((guint)(size >> 20), MOST_SHARED_TEXT_MIB, "MiB of text", error);
}

const char *workbook_text(const Workbook *workbook, gint64 index) {
    return index >= 0 && index < workbook->text_starts->len
               ? workbook->texts->str + g_array_index(workbook->text_starts, guint32, index)
               : NULL;
}

CellFormat workbook_format(const Workbook *workbook, gint64 style) {
    return MAX(style, 0) < workbook->formats->len
               ? g_array_index(workbook->formats, CellFormat, MAX(style, 0))
               : (CellFormat){SHOWN_AS_NUMBER, 0};
}

bool workbook_read_sheet(const Workbook *workbook, guint index, DecimalMark mark, SheetText *text,
                         GError **error) {
    g_autoptr(Grid) grid = grid_new(bytes_size(workbook->file), mark, workbook->counts_from_1904);
    *text = (SheetText){0};
    return workbook->read_sheet(workbook, workbook_sheet(workbook, index), grid, error) &&
           grid_write(grid, NULL, text, error);
}
