#include "ingest/table.h"

#include "core/duration.h"
#include "core/text.h"
#include "ingest/columns.h"
#include "ingest/csv_reader.h"

#include <string.h>

/* Exports put up to a dozen lines of titles above the header. */
enum { HEADER_SEARCH_ROWS = 40 };

static const char DELIMITERS[] = ",;\t|";

struct Table {
    Bytes *bytes;
    const char *encoding;
    char delimiter;
    Row header;
    GStrv header_cells;
    Row units;
    GStrv unit_cells;
    CsvReader *reader;
};

/* The likeliest header row under one delimiter. */
typedef struct {
    char delimiter;
    int64_t line;
    GStrv cells;
    size_t known;  /* headers that fit a role */
    size_t filled; /* cells that are not empty */
} Candidate;

static bool is_better(const Candidate *a, const Candidate *b) {
    return a->known != b->known ? a->known > b->known : a->filled > b->filled;
}

static GStrv copy_cells(const Row *row) {
    GStrv cells = g_new0(char *, row->count + 1);
    for (size_t i = 0; i < row->count; i++) {
        cells[i] = g_strdup(row->cells[i]);
    }
    return cells;
}

static bool try_delimiter(Bytes *bytes, RecordKind kind, const IngestSettings *settings,
                          char delimiter, Candidate *best, GError **error) {
    g_autoptr(CsvReader) reader =
        csv_reader_new(bytes, settings->encoding, (CsvShape){delimiter, 0}, error);
    ReadResult result = reader != NULL ? READ_ROW : READ_FAILED;
    Row row = {0};
    for (int i = 0; i < HEADER_SEARCH_ROWS && result == READ_ROW &&
                    (result = csv_reader_next(reader, &row, error)) == READ_ROW;
         i++) {
        const Candidate candidate = {delimiter, row.line, NULL,
                                     columns_count_known(&row, kind, settings),
                                     row_filled_count(&row)};
        if (is_better(&candidate, best)) {
            g_strfreev(best->cells);
            *best = candidate;
            best->cells = copy_cells(&row);
        }
    }
    return result != READ_FAILED;
}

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

static bool find_units(Table *table, GError **error) {
    Row row = {0};
    const ReadResult result =
        table_rewind(table, error) ? table_next(table, &row, error) : READ_FAILED;
    if (result == READ_ROW && holds_units(&row)) {
        table->unit_cells = copy_cells(&row);
        table->units = (Row){.line = row.line, .count = row.count, .cells = table->unit_cells};
    }
    return result != READ_FAILED;
}

Table *table_open(Bytes *bytes, RecordKind kind, const IngestSettings *settings, GError **error) {
    Candidate best = {0};
    bool ok = true;
    for (const char *delimiter = DELIMITERS; ok && *delimiter != '\0'; delimiter++) {
        ok = try_delimiter(bytes, kind, settings, *delimiter, &best, error);
    }
    if (!ok || (best.cells == NULL && !error_set(error, ERROR_INPUT, "it is empty"))) {
        g_strfreev(best.cells);
        return NULL;
    }
    g_autoptr(Table) table = g_new(Table, 1);
    *table = (Table){
        .bytes = bytes,
        .encoding = settings->encoding,
        .delimiter = best.delimiter,
        .header = {.line = best.line, .count = g_strv_length(best.cells), .cells = best.cells},
        .header_cells = best.cells};
    /* A row of a site list needs no digit, and may well say B or S. */
    return kind == KIND_SITES || find_units(table, error) ? g_steal_pointer(&table) : NULL;
}

void table_free(Table *table) {
    if (table != NULL) {
        g_strfreev(table->header_cells);
        g_strfreev(table->unit_cells);
        csv_reader_free(table->reader);
        g_free(table);
    }
}

const Row *table_header(const Table *table) {
    return &table->header;
}

const Row *table_units(const Table *table) {
    return &table->units;
}

char table_delimiter(const Table *table) {
    return table->delimiter;
}

EncodingGuess table_encoding_guess(const Table *table) {
    return decoder_guess(csv_reader_decoder(table->reader));
}

bool table_rewind(Table *table, GError **error) {
    csv_reader_free(table->reader);
    table->reader = csv_reader_new(table->bytes, table->encoding,
                                   (CsvShape){table->delimiter, table->header.count}, error);
    return table->reader != NULL;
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
