#include "report/sheets/sheet.h"

#include "core/text.h"
#include "report/format/phrases.h"
#include "report/sheets/read_back.h"

/* A cell holds 32,767 characters, and an escape takes seven. */
enum { LONGEST_TEXT = 4000 };
#define SERIAL_OF_1970 25569.0

static void check(Book *book, lxw_error status) {
    book->failure = book->failure != LXW_NO_ERROR ? book->failure : status;
}

static bool is_sound(const Book *book) {
    return book->failure == LXW_NO_ERROR;
}

Book book_open(const char *path, const char *title, Instant created) {
    static const char *const NUMBER_FORMATS[STYLE_END] = {
        "@",        "#,##0",  "#,##0.00",    "0.0000",
        "0.00E+00", "0.000%", "0.00000000%", "yyyy-mm-dd hh:mm"};
    /* Rows go to a temporary file as they come, so that memory does not grow with the sites. */
    lxw_workbook_options options = {.constant_memory = LXW_TRUE, .tmpdir = (char *)g_get_tmp_dir()};
    Book book = {.workbook = workbook_new_opt(path, &options), .path = path};
    check(&book, book.workbook != NULL ? LXW_NO_ERROR : LXW_ERROR_MEMORY_MALLOC_FAILED);
    for (Style style = 0; is_sound(&book) && style < STYLE_END; style++) {
        book.formats[style] = workbook_add_format(book.workbook);
        if (book.formats[style] == NULL) {
            check(&book, LXW_ERROR_MEMORY_MALLOC_FAILED);
        } else {
            format_set_num_format(book.formats[style], NUMBER_FORMATS[style]);
        }
    }
    if (is_sound(&book)) {
        format_set_bold(book.formats[STYLE_HEADER]);
        format_set_text_wrap(book.formats[STYLE_HEADER]);
        format_set_bg_color(book.formats[STYLE_HEADER], 0xe8edf3);
        g_autofree char *printable = text_printable(title);
        lxw_doc_properties properties = {.title = printable, .created = (time_t)created};
        check(&book, workbook_set_properties(book.workbook, &properties));
    }
    return book;
}

bool book_close(Book *book, GError **error) {
    if (book->workbook != NULL) {
        check(book, workbook_close(g_steal_pointer(&book->workbook)));
    }
    if (!is_sound(book)) {
        return error_set(error, ERROR_OUTPUT, "can't write the workbook: %s",
                         lxw_strerror(book->failure));
    }
    return read_back_is_whole(book->path, book->cells) ||
           error_set(error, ERROR_OUTPUT,
                     "can't write the workbook whole; make room in %s, or set TMPDIR to another "
                     "folder",
                     g_get_tmp_dir());
}

Sheet sheet_add(Book *book, const char *name) {
    const Sheet sheet = {book, is_sound(book) ? workbook_add_worksheet(book->workbook, name) : NULL,
                         0, 0, 0};
    check(book, sheet.worksheet != NULL ? LXW_NO_ERROR : LXW_ERROR_CREATING_TMPFILE);
    return sheet;
}

static void put_text(Sheet *sheet, const char *text, lxw_format *format) {
    g_autofree char *short_text = text_shorten(text, LONGEST_TEXT);
    g_autofree char *printable = text_printable(short_text);
    g_autoptr(GString) safe = g_string_new(printable);
    /* XML forbids these two characters, and spreadsheets read _x0041_ as an escape. */
    g_string_replace(safe, "\xef\xbf\xbe", "\ufffd", 0);
    g_string_replace(safe, "\xef\xbf\xbf", "\ufffd", 0);
    for (const char *at = safe->str; (at = strstr(at, "_x")) != NULL; at++) {
        if (strspn(at + 2, "0123456789abcdefABCDEF") == 4 && at[6] == '_') {
            const gssize place = at - safe->str;
            at = g_string_insert(safe, place, "_x005F")->str + place + strlen("_x005F");
        }
    }
    if (is_sound(sheet->book) && safe->len > 0) {
        check(sheet->book, worksheet_write_string(sheet->worksheet, sheet->row, sheet->column,
                                                  safe->str, format));
        sheet->book->cells++;
    }
    sheet->column++;
}

void sheet_put_header(Sheet *sheet, const char *text, double width) {
    if (is_sound(sheet->book)) {
        check(sheet->book,
              worksheet_set_column(sheet->worksheet, sheet->column, sheet->column, width, NULL));
    }
    put_text(sheet, text, sheet->book->formats[STYLE_HEADER]);
}

void sheet_put_key(Sheet *sheet, const char *key, const char *unit, double width) {
    g_autofree char *words = g_strdelimit(g_strdup(key), "_", ' ');
    words[0] = g_ascii_toupper(words[0]);
    g_autofree char *first = g_strndup(key, strcspn(key, "_"));
    for (size_t i = 0; first[i] != '\0' && text_is_one_of(first, "mtbf|mttr|sla"); i++) {
        words[i] = g_ascii_toupper(words[i]);
    }
    g_autofree char *header =
        unit != NULL && unit[0] != '\0' ? g_strdup_printf("%s (%s)", words, unit) : g_strdup(words);
    sheet_put_header(sheet, header, width);
}

void sheet_put_lost_headers(Sheet *sheet, const Metrics *metrics) {
    for (guint i = 0; i < metrics->len; i++) {
        g_autofree char *key = g_strconcat(metrics_at(metrics, i)->name, "_lost", NULL);
        g_autofree char *unit = phrase_amount_unit(metrics_at(metrics, i));
        sheet_put_key(sheet, key, unit, FIGURE_WIDTH);
    }
}

void sheet_put_text(Sheet *sheet, const char *text) {
    put_text(sheet, text, NULL);
}

static void put_value(Sheet *sheet, Style style, double value) {
    if (is_sound(sheet->book) && isfinite(value)) {
        check(sheet->book, worksheet_write_number(sheet->worksheet, sheet->row, sheet->column,
                                                  value, sheet->book->formats[style]));
        sheet->book->cells++;
    }
    sheet->column++;
}

/* Each value gets enough digits that it shows as neither 0 nor 100%. */
static Style style_for(CellType type, double value) {
    if (type == CELL_COUNT) {
        return STYLE_COUNT;
    }
    if (type == CELL_SHARE) {
        const double to_edge = fmin(value, 1 - value);
        return to_edge > 0 && to_edge < 1e-5 ? STYLE_NEAR_WHOLE : STYLE_SHARE;
    }
    if (value == 0 || fabs(value) >= 1) {
        return STYLE_LARGE;
    }
    return fabs(value) >= 1e-3 ? STYLE_SMALL : STYLE_TINY;
}

void sheet_put_number(Sheet *sheet, CellType type, double value) {
    put_value(sheet, style_for(type, value), value);
}

void sheet_put_time(Sheet *sheet, const Zone *zone, Instant time) {
    put_value(sheet, STYLE_TIME,
              time == INSTANT_FOREVER ? NAN : SERIAL_OF_1970 + (double)zone_wall(zone, time) / DAY);
}

void sheet_end_row(Sheet *sheet) {
    sheet->width = MAX(sheet->width, sheet->column);
    sheet->row++;
    sheet->column = 0;
}

void sheet_make_table(Sheet *sheet) {
    if (is_sound(sheet->book)) {
        worksheet_freeze_panes(sheet->worksheet, 1, 1);
        check(sheet->book, worksheet_autofilter(sheet->worksheet, 0, 0, sheet->row - 1,
                                                (lxw_col_t)(sheet->width - 1)));
    }
}
