#include "ingest/layout/table.h"

#include "core/duration.h"
#include "core/text.h"
#include "ingest/layout/header.h"
#include "ingest/table/csv_reader.h"

#include <string.h>

struct Table {
    Bytes *bytes;
    const char *encoding;
    char delimiter;
    bool has_header;
    Row header;
    GStrv header_cells;
    Row units;
    GStrv unit_cells;
    Row first;
    GStrv first_cells;
    const Unit *title_unit;
    CsvReader *reader;
};

static bool holds_units(const Row *row) {
    bool has_unit = false;
    for (size_t i = 0; i < row->count; i++) {
        g_autofree char *slug = text_slug(row->cells[i]);
        if (strpbrk(slug, "0123456789") != NULL) {
            return false;
        }
        has_unit |= unit_find(row->cells[i]) != NULL || duration_unit(slug) > 0 ||
                    text_slug_has(slug, "yyyy|hh");
    }
    return has_unit;
}

/* KPI reports put each counter's code, such as RNC_213c, below its name. */
static bool holds_codes(const Row *row) {
    bool is_coded = row->cells[0][0] == '\0';
    for (size_t i = 0; i < row->count; i++) {
        is_coded &= row->cells[i][0] == '\0' || g_ascii_isalpha(row->cells[i][0]);
    }
    return is_coded && row_find_date(row) == row->count;
}

/* Cacti names the unit in a line such as "Vertical Label,bits per second". */
static bool find_title_unit(Table *table, GError **error) {
    Row row = {0};
    ReadResult result = table_rewind(table, error) ? READ_ROW : READ_FAILED;
    while (result == READ_ROW &&
           (result = csv_reader_next(table->reader, &row, error)) == READ_ROW &&
           row.line < table->header.line) {
        if (text_is_one_of(row.cells[0], "vertical label|vertical label:|unit|unit:")) {
            table->title_unit = unit_find(row_cell(&row, 1));
        }
    }
    return result != READ_FAILED;
}

static bool find_first_rows(Table *table, RecordKind kind, GError **error) {
    /* A row of sites or links needs no digit, and may well say B or S. */
    const bool may_have_units = kind != KIND_SITES && kind != KIND_LINKS;
    Row row = {0};
    ReadResult result = table_rewind(table, error) ? table_next(table, &row, error) : READ_FAILED;
    if (result == READ_ROW && may_have_units &&
        (holds_units(&row) || (kind == KIND_TRAFFIC && holds_codes(&row)))) {
        table->unit_cells = row_copy_cells(&row);
        table->units = (Row){.line = row.line, .count = row.count, .cells = table->unit_cells};
        result = table_next(table, &row, error);
    }
    if (result == READ_ROW) {
        table->first_cells = row_copy_cells(&row);
        table->first = (Row){.line = row.line, .count = row.count, .cells = table->first_cells};
    }
    return result != READ_FAILED;
}

static Table *open_with(Bytes *bytes, const char *encoding, const char *delimiters, RecordKind kind,
                        const IngestSettings *settings, GError **error) {
    g_autoptr(Table) table = g_new(Table, 1);
    *table = (Table){.bytes = bytes, .encoding = encoding};
    Header best;
    const bool ok = header_find(bytes, encoding, delimiters, kind, settings, &best, error);
    table->header_cells = best.cells;
    if (!ok) {
        return NULL;
    }
    table->delimiter = best.delimiter;
    table->has_header = !best.is_made_up;
    table->header =
        (Row){.line = best.line, .count = g_strv_length(best.cells), .cells = best.cells};
    const bool has_titles = kind == KIND_TRAFFIC && best.line > 1;
    return (!has_titles || find_title_unit(table, error)) && find_first_rows(table, kind, error)
               ? g_steal_pointer(&table)
               : NULL;
}

Table *table_open(Bytes *bytes, RecordKind kind, const IngestSettings *settings, GError **error) {
    return open_with(bytes, settings->encoding, ",;\t|", kind, settings, error);
}

Table *table_open_sheet(Bytes *bytes, RecordKind kind, const IngestSettings *settings,
                        GError **error) {
    return open_with(bytes, NULL, ",", kind, settings, error);
}

void table_free(Table *table) {
    if (table != NULL) {
        g_strfreev(table->header_cells);
        g_strfreev(table->unit_cells);
        g_strfreev(table->first_cells);
        csv_reader_free(table->reader);
        g_free(table);
    }
}

const Row *table_header(const Table *table) {
    return &table->header;
}

bool table_has_header(const Table *table) {
    return table->has_header;
}

const Row *table_units(const Table *table) {
    return &table->units;
}

const Row *table_first(const Table *table) {
    return &table->first;
}

const Unit *table_title_unit(const Table *table) {
    return table->title_unit;
}

char table_delimiter(const Table *table) {
    return table->delimiter;
}

const Decoder *table_decoder(const Table *table) {
    return csv_reader_decoder(table->reader);
}

bool table_rewind(Table *table, GError **error) {
    CsvReader *reader = csv_reader_new(table->bytes, table->encoding,
                                       (CsvShape){table->delimiter, table->header.count}, error);
    if (reader != NULL) {
        csv_reader_free(table->reader);
        table->reader = reader;
    }
    return reader != NULL;
}

static bool repeats_header(const Table *table, const Row *row) {
    for (size_t i = 0; i < table->header.count; i++) {
        if (strcmp(row_cell(row, i), table->header.cells[i]) != 0) {
            return false;
        }
    }
    return true;
}

static bool holds_data(const Table *table, const Row *row) {
    const bool is_fence = row->cells[0][0] == '`' && g_str_has_prefix(row->cells[0], "```");
    return row->line > MAX(table->header.line, table->units.line) && !is_fence &&
           (row->cells[0][0] != '\0' || row_filled_count(row) > 0) && !repeats_header(table, row);
}

ReadResult table_next(Table *table, Row *row, GError **error) {
    ReadResult result = READ_ROW;
    while ((result = csv_reader_next(table->reader, row, error)) == READ_ROW &&
           !holds_data(table, row)) {
    }
    return result;
}

CsvReader *table_reader(Table *table) {
    return table->reader;
}

int64_t table_first_line(const Table *table) {
    return bytes_first_line(table->bytes);
}

ReadResult table_read_line(Table *table, int64_t line, Row *row, GError **error) {
    const ReadResult result = csv_reader_skip_to(table->reader, line, error)
                                  ? csv_reader_next_or_empty(table->reader, row, error)
                                  : READ_FAILED;
    return result != READ_ROW || (row->count > 0 && holds_data(table, row)) ? result : READ_END;
}
