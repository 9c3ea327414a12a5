#include "ingest/table/xls/sheet.h"

#include "ingest/limits.h"
#include "ingest/table/row.h"
#include "ingest/table/xls/record.h"

#include <math.h>
#include <string.h>

/* Types 2 to 5 are the cells of Excel 2. */
enum { FIRST_OLDEST_CELL = 2, LAST_OLDEST_CELL = 5 };
typedef enum { RESULT_TEXT, RESULT_FLAG, RESULT_ERROR, RESULT_EMPTY } ResultType;

typedef struct {
    const Workbook *workbook;
    Grid *grid;
    GArray *cells; /* of GridCell, since the rows may come in any order */
    GStringChunk *texts;
    GString *text;
    guint awaiting; /* the count of cells when a formula's text was promised */
} Reader;

static GridCell take_place(const Reader *reader, Record *record) {
    GridCell cell = {.row = record_take(record, 2) + 1};
    cell.column = record_take(record, 2);
    cell.format = workbook_format(reader->workbook, record_take(record, 2));
    return cell;
}

static double double_of(guint32 low, guint32 high) {
    const guint64 bits = (guint64)high << 32 | low;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* 30 bits of an integer or of a double, which may count hundredths. */
static double take_short_number(Record *record) {
    const guint32 bits = record_take(record, 4);
    const double value =
        bits & 2 ? (double)(bits >> 2) - (bits >> 31 ? 0x1p30 : 0) : double_of(0, bits & ~3U);
    return bits & 1 ? value / 100 : value;
}

static const char *name_flag_or_error(guint32 value, bool is_error) {
    if (!is_error) {
        return value != 0 ? "TRUE" : "FALSE";
    }
    switch (value) {
    case 0x07:
        return "#DIV/0!";
    case 0x17:
        return "#REF!";
    case 0x1d:
        return "#NAME?";
    case 0x2a:
        return "#N/A";
    default:
        return "#VALUE!";
    }
}

static const char *take_text(Reader *reader, Record *record) {
    return g_string_chunk_insert(reader->texts, record_take_text(record, 2, reader->text));
}

/* A result that is no number is marked as a NaN. Writers that work nothing out save "empty" without
 * asking for the formula to be worked out anew. */
static void take_result(Reader *reader, Record *record, GridCell *cell) {
    const guint32 low = record_take(record, 4);
    const guint32 high = record_take(record, 4);
    cell->origin = record_take(record, 2) & 3 ? ORIGIN_STALE_FORMULA : ORIGIN_FORMULA;
    const guint32 type = low & 0xff;
    if (high >> 16 != 0xffff) {
        cell->number = double_of(low, high);
    } else if (type == RESULT_FLAG || type == RESULT_ERROR) {
        cell->text = name_flag_or_error(low >> 16 & 0xff, type == RESULT_ERROR);
    } else if (type == RESULT_EMPTY) {
        cell->text = "";
        cell->origin = ORIGIN_STALE_FORMULA;
    } else {
        cell->text = CELL_UNWORKED;
        reader->awaiting = reader->cells->len + 1;
    }
}

static void keep(Reader *reader, GridCell cell) {
    cell.text = cell.text == NULL && !isfinite(cell.number) ? "#NUM!" : cell.text;
    g_array_append_val(reader->cells, cell);
}

static void read_cell(Reader *reader, Record *record) {
    GridCell cell = take_place(reader, record);
    guint32 field = 0;
    switch (record->type) {
    case RECORD_NUMBER:
        field = record_take(record, 4);
        cell.number = double_of(field, record_take(record, 4));
        break;
    case RECORD_SHORT_NUMBER:
    case RECORD_SHORT_NUMBERS:
        /* Each further one is a style and a number, and then comes the last one's column. */
        for (cell.number = take_short_number(record);
             record->type == RECORD_SHORT_NUMBERS && record->end - record->at >= 6; cell.column++) {
            keep(reader, cell);
            cell.format = workbook_format(reader->workbook, record_take(record, 2));
            cell.number = take_short_number(record);
        }
        break;
    case RECORD_SHARED_TEXT:
        cell.text = workbook_text(reader->workbook, record_take(record, 4));
        record->is_cut |= cell.text == NULL;
        break;
    case RECORD_TEXT:
    case RECORD_RICH_TEXT:
        cell.text = take_text(reader, record);
        break;
    case RECORD_FLAG_OR_ERROR:
        field = record_take(record, 2);
        cell.text = name_flag_or_error(field & 0xff, field >> 8 != 0);
        break;
    default:
        take_result(reader, record, &cell);
    }
    keep(reader, cell);
}

static void read_merges(Reader *reader, Record record) {
    for (guint32 count = record_take(&record, 2); count > 0 && !record.is_cut; count--) {
        const guint32 first_row = record_take(&record, 2);
        const guint32 last_row = record_take(&record, 2);
        const guint32 column = record_take(&record, 4) & 0xffff;
        grid_note_merge(reader->grid, (GridMerge){first_row + 1, last_row + 1, column});
    }
}

static void read_record(Reader *reader, Record *record) {
    switch (record->type) {
    case RECORD_NUMBER:
    case RECORD_SHORT_NUMBER:
    case RECORD_SHORT_NUMBERS:
    case RECORD_SHARED_TEXT:
    case RECORD_TEXT:
    case RECORD_RICH_TEXT:
    case RECORD_FLAG_OR_ERROR:
    case RECORD_FORMULA:
    case RECORD_FORMULA_OF_EXCEL_3:
    case RECORD_FORMULA_OF_EXCEL_4:
        read_cell(reader, record);
        break;
    case RECORD_FORMULA_TEXT:
        if (reader->awaiting > 0 && reader->awaiting == reader->cells->len) {
            g_array_index(reader->cells, GridCell, reader->awaiting - 1).text =
                take_text(reader, record);
        }
        break;
    case RECORD_MERGES:
        read_merges(reader, *record);
        break;
    default:
        record->is_cut |= record->type >= FIRST_OLDEST_CELL && record->type <= LAST_OLDEST_CELL;
    }
}

/* Sheets that overlapped could have the stream read thousands of times. */
static size_t find_end(const Workbook *workbook, const Sheet *sheet) {
    size_t end = workbook->stream->len;
    for (guint i = 0; i < workbook->sheets->len; i++) {
        const Sheet *other = workbook_sheet(workbook, i);
        end = other != sheet && other->place >= sheet->place ? MIN(end, other->place) : end;
    }
    return end;
}

/* A chart within the sheet has its own beginning and end, and cells that are not the sheet's. */
static bool read_records(Reader *reader, const Sheet *sheet, GError **error) {
    const Workbook *workbook = reader->workbook;
    const size_t end = find_end(workbook, sheet);
    Record record = record_before(workbook->stream, sheet->place, workbook->encoding);
    for (int depth = 0; !record.is_cut && record_next(&record) && record.end <= end &&
                        (depth > 0 || record.type == RECORD_BEGIN);) {
        depth += (record.type == RECORD_BEGIN) - (record.type == RECORD_END);
        if (depth == 0) {
            return true;
        }
        if (depth == 1) {
            read_record(reader, &record);
        }
    }
    g_autofree char *detail = g_strdup_printf("the sheet '%s' breaks off", sheet->name);
    return workbook_fail_damaged(detail, error);
}

static int compare_rows(gconstpointer left, gconstpointer right) {
    return (int)((const GridCell *)left)->row - (int)((const GridCell *)right)->row;
}

bool xls_sheet_read(const Workbook *workbook, const Sheet *sheet, Grid *grid, GError **error) {
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(GridCell));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    g_autoptr(GString) text = g_string_new(NULL);
    Reader reader = {workbook, grid, cells, texts, text, 0};
    bool ok = read_records(&reader, sheet, error);
    bool is_sorted = true;
    for (guint i = 1; is_sorted && i < cells->len; i++) {
        is_sorted =
            g_array_index(cells, GridCell, i - 1).row <= g_array_index(cells, GridCell, i).row;
    }
    if (ok && !is_sorted) {
        g_array_sort(cells, compare_rows);
    }
    for (guint i = 0; ok && i < cells->len; i++) {
        const GridCell cell = g_array_index(cells, GridCell, i);
        ok = workbook_check_count(cell.column, MOST_COLUMNS, "columns", error) &&
             grid_add(grid, cell, error);
    }
    return ok;
}
