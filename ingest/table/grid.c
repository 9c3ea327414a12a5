#include "ingest/table/grid.h"

#include "core/stamp.h"
#include "core/unit.h"
#include "ingest/source/unpack.h"
#include "ingest/table/row.h"

#include <math.h>
#include <string.h>

enum {
    BATCH_SIZE = 64 * 1024,
    /* 1980 and 2060, counted from 1904. */
    FIRST_SERIAL = 27759,
    LAST_SERIAL = 56979,
    LAST_ROW_OF_XLS = 65536,
    LAST_ROW_OF_XLSX = 1048576,
};

/* How a cell is written depends on all of its column, so the cells are set aside until the end. */
typedef struct {
    bool has_results; /* of formulas */
    bool has_dates;
    bool has_serials; /* bare numbers that could be dates */
    bool has_fractions;
    bool has_other_numbers;
    bool has_unswapped; /* a date past the 12th, or a date as text that reads both ways */
    guint date_months;  /* sets of bits: of dates whose day and month differ */
    guint text_months;  /* of dates as text */
} ColumnFacts;

struct Grid {
    size_t file_size;
    NumberStyle style;
    Bytes *batches; /* each is its size and its cells; each cell is a GridCell and its text */
    GString *batch;
    GArray *columns; /* of ColumnFacts */
    bool has_dates;
    guint32 last_row;
    GArray *merges; /* of GridMerge */
};

Grid *grid_new(size_t file_size, DecimalMark mark, bool counts_from_1904) {
    Grid *grid = g_new(Grid, 1);
    *grid = (Grid){file_size,
                   {counts_from_1904, mark, false},
                   bytes_new(),
                   g_string_new(NULL),
                   .columns = g_array_new(FALSE, TRUE, sizeof(ColumnFacts)),
                   .merges = g_array_new(FALSE, FALSE, sizeof(GridMerge))};
    return grid;
}

void grid_free(Grid *grid) {
    bytes_free(grid->batches);
    g_string_free(grid->batch, TRUE);
    g_array_unref(grid->columns);
    g_array_unref(grid->merges);
    g_free(grid);
}

void sheet_text_clear(SheetText *sheet) {
    g_clear_pointer(&sheet->text, bytes_free);
    g_clear_pointer(&sheet->notices, g_ptr_array_unref);
}

CellName grid_cell_name(guint32 row, guint32 column) {
    CellName name = {{0}};
    size_t length = 0;
    for (guint32 rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
        name.text[length++] = (char)('A' + (rest - 1) % 26);
    }
    g_strreverse(name.text);
    if (row > 0) {
        g_snprintf(name.text + length, sizeof name.text - length, "%u", row);
    }
    return name;
}

void grid_note_merge(Grid *grid, GridMerge merge) {
    if (merge.last_row > merge.first_row) {
        g_array_append_val(grid->merges, merge);
    }
}

static int by_first_row(gconstpointer left, gconstpointer right) {
    const guint32 rows[] = {((const GridMerge *)left)->first_row,
                            ((const GridMerge *)right)->first_row};
    return (rows[0] > rows[1]) - (rows[0] < rows[1]);
}

static bool flush(const Grid *grid, GString *from, Bytes *to, GError **error) {
    const bool ok = bytes_append(to, from->str, from->len, error);
    g_string_truncate(from, 0);
    return ok && unpack_check_growth(grid->file_size, to, error);
}

static bool flush_batch(Grid *grid, GError **error) {
    const size_t size = grid->batch->len;
    return bytes_append(grid->batches, (const char *)&size, sizeof size, error) &&
           flush(grid, grid->batch, grid->batches, error);
}

static bool is_placeholder(const GridCell *cell) {
    return cell->origin == ORIGIN_STALE_FORMULA &&
           (cell->text != NULL ? cell->text[0] == '\0' : cell->number == 0);
}

static bool may_mean_decimal_comma(const char *text) {
    double value = 0;
    const Unit *unit = NULL;
    return !g_ascii_isalpha(text[0]) && strpbrk(text, ",.") != NULL &&
           quantity_parse(text, DECIMAL_COMMA, &value, &unit) &&
           (strchr(text, ',') != NULL || !quantity_parse(text, DECIMAL_POINT, &value, &unit));
}

/* A spreadsheet that expects the other order takes 03/04 for the wrong date, and leaves 13/04 as
 * text. */
static void look_for_swaps(const Grid *grid, const GridCell *cell, ColumnFacts *facts) {
    if (cell->text != NULL && g_ascii_isdigit(cell->text[0])) {
        Stamp stamp;
        const StampStatus status = stamp_parse(cell->text, DATE_ORDER_UNKNOWN, &stamp);
        facts->has_unswapped = status == STAMP_AMBIGUOUS;
        facts->text_months |=
            status == STAMP_OK && stamp.needs_order ? 1U << date_of_wall(stamp.wall).month : 0;
    } else if (cell->text == NULL && cell->format.shown_as == SHOWN_AS_DATE &&
               cell->number >= FIRST_SERIAL && cell->number < LAST_SERIAL) {
        const Seconds epoch = (grid->style.counts_from_1904 ? SERIAL_OF_1904 : 0) - SERIAL_OF_1970;
        const Date date = date_of_wall(llround(cell->number * DAY) + epoch * DAY);
        facts->has_unswapped = date.day > 12;
        facts->date_months |= date.day != date.month ? 1U << date.month : 0;
    }
}

/* Dates in one month, which is that of the texts too, are right as they stand. */
static bool looks_swapped(const ColumnFacts *facts) {
    return !facts->has_unswapped && facts->text_months != 0 &&
           (__builtin_popcount(facts->date_months) > 1 ||
            (facts->date_months & ~facts->text_months));
}

static void learn(Grid *grid, const GridCell *cell) {
    if (cell->column >= grid->columns->len) {
        g_array_set_size(grid->columns, cell->column + 1);
    }
    ColumnFacts *facts = &g_array_index(grid->columns, ColumnFacts, cell->column);
    facts->has_results |= cell->origin != ORIGIN_TYPED && !is_placeholder(cell) &&
                          (cell->text == NULL || strcmp(cell->text, CELL_UNWORKED) != 0);
    if (!facts->has_unswapped) {
        look_for_swaps(grid, cell, facts);
    }
    if (cell->text != NULL) {
        grid->style.guards_decimals |=
            grid->style.mark == DECIMAL_UNKNOWN && may_mean_decimal_comma(cell->text);
    } else if (cell->format.shown_as == SHOWN_AS_DATE) {
        grid->has_dates = facts->has_dates = true;
    } else if (cell->format.shown_as == SHOWN_AS_NUMBER && cell->number >= FIRST_SERIAL &&
               cell->number < LAST_SERIAL) {
        facts->has_serials = true;
        facts->has_fractions |= cell->number != floor(cell->number);
    } else {
        facts->has_other_numbers = true;
    }
}

bool grid_add(Grid *grid, GridCell cell, GError **error) {
    if (cell.text != NULL && cell.text[0] == '\0' && cell.origin != ORIGIN_STALE_FORMULA) {
        return true;
    }
    learn(grid, &cell);
    grid->last_row = cell.row;
    g_string_append_len(grid->batch, (const char *)&cell, sizeof cell);
    if (cell.text != NULL) {
        g_string_append_len(grid->batch, cell.text, (gssize)strlen(cell.text) + 1);
    }
    return grid->batch->len < BATCH_SIZE || flush_batch(grid, error);
}

static bool may_hold_1904_serials(const Grid *grid, const ColumnFacts *facts) {
    return grid->style.counts_from_1904 && facts->has_serials && !facts->has_other_numbers;
}

/* A serial that stayed bare would be counted from 1900, and come out four years early. */
static bool has_lost_date_format(const Grid *grid, const ColumnFacts *facts) {
    return may_hold_1904_serials(grid, facts) &&
           (facts->has_dates || (facts->has_fractions && !grid->has_dates));
}

/* What the merged cells of a column show, down to a row. */
typedef struct {
    char *text;
    guint32 last_row;
} Filling;

static void clear_filling(gpointer filling) {
    g_free(((Filling *)filling)->text);
}

typedef struct {
    const Grid *grid;
    SheetText *sheet;
    GString *out;
    guint32 line;   /* that `out` has reached */
    guint32 row;    /* that is being gathered */
    GString *texts; /* of its cells, each after a zero byte */
    size_t *starts; /* in `texts`, for each column; 0 for an empty cell */
    Tally broken;
    GArray *fillings; /* of Filling, for each column */
    guint merges_met;
    Tally unfilled;
} Writer;

/* A line break becomes a tab, so that lines and rows keep the same numbers. */
static void append_quoted(GString *out, const char *text) {
    g_string_append_c(out, '"');
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '"') {
            g_string_append_c(out, '"');
        }
        if (at[0] != '\r' || at[1] != '\n') {
            g_string_append_c(out, (char)(*at == '\n' || *at == '\r' ? '\t' : *at));
        }
    }
    g_string_append_c(out, '"');
}

/* A merged name or time holds for each of its rows, but an amount might then count twice. A row in
 * which no cell begins with a digit is a header. */
static void begin_merges(Writer *writer) {
    const GArray *merges = writer->grid->merges;
    bool is_data = false;
    for (guint i = 0; merges->len > 0 && !is_data && i < writer->grid->columns->len; i++) {
        is_data = g_ascii_isdigit(writer->texts->str[writer->starts[i]]);
    }
    for (; writer->merges_met < merges->len; writer->merges_met++) {
        const GridMerge merge = g_array_index(merges, GridMerge, writer->merges_met);
        if (merge.first_row > writer->row) {
            break;
        }
        const char *text = merge.column < writer->fillings->len
                               ? writer->texts->str + writer->starts[merge.column]
                               : "";
        double amount = 0;
        const Unit *unit = NULL;
        if (merge.first_row < writer->row || text[0] == '\0') {
            continue;
        }
        if (!is_data || quantity_parse(text, DECIMAL_POINT, &amount, &unit) ||
            quantity_parse(text, DECIMAL_COMMA, &amount, &unit)) {
            tally_add(&writer->unfilled, grid_cell_name(merge.first_row, merge.column).text);
        } else {
            Filling *filling = &g_array_index(writer->fillings, Filling, merge.column);
            clear_filling(filling);
            *filling = (Filling){g_strdup(text), merge.last_row};
        }
    }
}

/* Every row gets the full width: no cell of a grid can have shifted, or be cut off. */
static bool write_row(Writer *writer, GError **error) {
    if (writer->texts->len == 0) {
        return true;
    }
    begin_merges(writer);
    for (; writer->line < writer->row; writer->line++) {
        g_string_append_c(writer->out, '\n');
    }
    for (guint i = 0; i < writer->grid->columns->len; i++) {
        if (i > 0) {
            g_string_append_c(writer->out, ',');
        }
        const Filling *filling = &g_array_index(writer->fillings, Filling, i);
        if (writer->starts[i] > 0) {
            append_quoted(writer->out, writer->texts->str + writer->starts[i]);
            writer->starts[i] = 0;
        } else if (filling->text != NULL && writer->row <= filling->last_row) {
            append_quoted(writer->out, filling->text);
        }
    }
    g_string_truncate(writer->texts, 0);
    writer->sheet->rows++;
    return writer->out->len < BATCH_SIZE ||
           flush(writer->grid, writer->out, writer->sheet->text, error);
}

static void gather(Writer *writer, guint column, const char *text) {
    if (text[0] != '\0') {
        writer->starts[column] = g_string_append_c(writer->texts, '\0')->len;
        g_string_append(writer->texts, text);
    }
}

static bool write_cell(Writer *writer, GridCell cell, GError **error) {
    if (cell.row != writer->row && !write_row(writer, error)) {
        return false;
    }
    writer->row = cell.row;
    const ColumnFacts *facts = &g_array_index(writer->grid->columns, ColumnFacts, cell.column);
    if (is_placeholder(&cell) && !facts->has_results) {
        cell.text = CELL_UNWORKED;
    }
    if (cell.text == NULL) {
        cell.format.shown_as =
            has_lost_date_format(writer->grid, facts) ? SHOWN_AS_DATE : cell.format.shown_as;
        const NumberText number = cell_format_number(cell.number, cell.format, writer->grid->style);
        gather(writer, cell.column, number.text);
        return true;
    }
    if (cell_is_broken(cell.text) && !cell_is_empty(cell.text)) {
        tally_add(&writer->broken, grid_cell_name(cell.row, cell.column).text);
    }
    gather(writer, cell.column, cell.text);
    return true;
}

static bool write_batch(Writer *writer, const GString *batch, GError **error) {
    bool ok = true;
    for (size_t at = 0; ok && at < batch->len;) {
        GridCell cell;
        memcpy(&cell, batch->str + at, sizeof cell);
        at += sizeof cell;
        if (cell.text != NULL) {
            cell.text = batch->str + at;
            at += strlen(cell.text) + 1;
        }
        ok = write_cell(writer, cell, error);
    }
    return ok;
}

static bool write_cells(Writer *writer, GError **error) {
    Bytes *batches = writer->grid->batches;
    g_autoptr(GString) batch = g_string_new(NULL);
    for (size_t at = 0, size = 0, count = 0; at < bytes_size(batches); at += sizeof size + size) {
        if (!bytes_read(batches, at, (char *)&size, sizeof size, &count, error) ||
            !bytes_read(batches, at + sizeof size, g_string_set_size(batch, size)->str, size,
                        &count, error) ||
            !write_batch(writer, batch, error)) {
            return false;
        }
    }
    return write_row(writer, error);
}

static void tell_of_dates(const Grid *grid, Notices *notices) {
    for (guint i = 0; i < grid->columns->len; i++) {
        const ColumnFacts *facts = &g_array_index(grid->columns, ColumnFacts, i);
        if (looks_swapped(facts)) {
            notices_add(
                notices, SEVERITY_SERIOUS, "dates_swapped",
                "in column %s, the dates past the 12th are text and the others are not, so a "
                "spreadsheet has likely swapped day and month in those; load the export "
                "as it was before it was opened, or import that column as text.",
                grid_cell_name(0, i).text);
        }
        if (has_lost_date_format(grid, facts)) {
            notices_add(notices, SEVERITY_NOTE, "bare_serials",
                        "read the bare numbers in column %s as days from 1904.",
                        grid_cell_name(0, i).text);
        } else if (may_hold_1904_serials(grid, facts)) {
            notices_add(notices, SEVERITY_WARNING, "bare_serials",
                        "the workbook counts days from 1904. If the bare numbers in column %s are "
                        "dates, they are read four years early until they have a date format.",
                        grid_cell_name(0, i).text);
        }
    }
}

static void tell_of_sheet(const Writer *writer, Notices *notices) {
    const Grid *grid = writer->grid;
    const Tally *broken = &writer->broken;
    tell_of_dates(grid, notices);
    if (broken->count > 0) {
        g_autofree char *cells = tally_describe(broken, "cell", "cells");
        notices_add(notices, SEVERITY_WARNING, "cells_broken",
                    "found an error, or a formula with no saved result, in %s; open the workbook "
                    "in a spreadsheet, mend any errors, and save it.",
                    cells);
    }
    if (writer->unfilled.count > 0) {
        g_autofree char *cells = tally_describe(&writer->unfilled, "cell", "cells");
        notices_add(
            notices, SEVERITY_WARNING, "merged_cells",
            "found a number or a header merged over several rows in %s. It counts in the first "
            "only; unmerge and fill those that hold sites or lengths.",
            cells);
    }
    if (grid->last_row == LAST_ROW_OF_XLS || grid->last_row == LAST_ROW_OF_XLSX) {
        notices_add(notices, SEVERITY_SERIOUS, "export_cut",
                    "ends at row %s, where a sheet is full, so rows may be missing; export "
                    "shorter periods, or CSV.",
                    number_count(grid->last_row).text);
    }
}

bool grid_write(Grid *grid, const GPtrArray *header, SheetText *sheet, GError **error) {
    *sheet = (SheetText){.text = bytes_new(), .notices = notices_new()};
    if (header != NULL) {
        g_array_set_size(grid->columns, header->len);
        bytes_number_lines_from_zero(sheet->text);
    }
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) texts = g_string_new(NULL);
    g_autofree size_t *starts = g_new0(size_t, grid->columns->len + 1);
    g_autoptr(GArray) fillings = g_array_new(FALSE, TRUE, sizeof(Filling));
    g_array_set_clear_func(g_array_set_size(fillings, grid->columns->len), clear_filling);
    g_array_sort(grid->merges, by_first_row);
    Writer writer = {grid,
                     sheet,
                     out,
                     .line = header == NULL,
                     .texts = texts,
                     .starts = starts,
                     .fillings = fillings};
    for (guint i = 0; header != NULL && i < header->len; i++) {
        gather(&writer, i, g_ptr_array_index(header, i));
    }
    if (!flush_batch(grid, error) || !write_cells(&writer, error)) {
        return false;
    }
    if (header == NULL) {
        tell_of_sheet(&writer, sheet->notices);
    }
    return flush(grid, g_string_append_c(out, '\n'), sheet->text, error);
}
