#include "ingest/layout/header.h"

#include "ingest/layout/columns.h"
#include "ingest/limits.h"
#include "ingest/table/csv_reader.h"

#include <string.h>

/* Exports put up to a dozen lines of titles above the header. */
enum { ROWS_TRIED = 40, MOST_CELLS_TRIED = 300 };

typedef struct {
    Row row;
    size_t known;  /* headers that fit a role */
    size_t filled; /* cells that are not empty */
    size_t date;   /* see row_find_date */
} Line;

size_t columns_count_known(const Row *row, RecordKind kind, const IngestSettings *settings) {
    size_t count = 0;
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        Column column;
        count += mapping->kind == kind && column_from_name(row, mapping->column, &column);
    }
    for (Role role = 0; role < ROLE_COUNT; role++) {
        bool is_known = false;
        for (size_t i = 0; !is_known && i < MIN(row->count, MOST_CELLS_TRIED); i++) {
            is_known = header_points(NULL, kind, role, row->cells[i]) > 0;
        }
        /* Wide traffic's header has only its time to outweigh a title such as "Host,A". */
        count += is_known ? (role == ROLE_TIME && kind == KIND_TRAFFIC ? 2 : 1) : 0;
    }
    return count;
}

static bool is_date(const char *text) {
    const size_t digits = strspn(text, G_CSET_DIGITS);
    const bool is_unix = text[0] == '1' && text[digits] == '\0' && (digits == 10 || digits == 13);
    Stamp stamp;
    return is_unix || (strpbrk(text, "-/. ") != NULL &&
                       stamp_parse_named(text, DATE_ORDER_UNKNOWN, &stamp) != STAMP_INVALID);
}

size_t row_find_date(const Row *row) {
    size_t place = 0;
    while (place < row->count && !is_date(row->cells[place])) {
        place++;
    }
    return place;
}

GStrv row_copy_cells(const Row *row) {
    GStrv cells = g_new0(char *, row->count + 1);
    for (size_t i = 0; i < row->count; i++) {
        cells[i] = g_strdup(row->cells[i]);
    }
    return cells;
}

static bool has_date(const Line *line) {
    return line->date < line->row.count;
}

static void clear_line(gpointer line) {
    g_strfreev((GStrv)((Line *)line)->row.cells);
}

static bool read_lines(CsvReader *reader, RecordKind kind, const IngestSettings *settings,
                       GArray *lines, GError **error) {
    ReadResult result = READ_ROW;
    Row row = {0};
    while (lines->len < ROWS_TRIED && (result = csv_reader_next(reader, &row, error)) == READ_ROW) {
        if (row.count > MOST_COLUMNS) {
            return error_set(error, ERROR_INPUT,
                             "line %" G_GINT64_FORMAT ": the row has over the limit of %d columns; "
                             "export a row for each site and time",
                             row.line, MOST_COLUMNS);
        }
        const Line line = {{.line = row.line, .count = row.count, .cells = row_copy_cells(&row)},
                           columns_count_known(&row, kind, settings),
                           row_filled_count(&row),
                           row_find_date(&row)};
        g_array_append_val(lines, line);
    }
    return result != READ_FAILED;
}

/* The first row that has a date where the next has one, as a title such as "From,2025-03-14" has
 * not; and that no plain header follows. */
static guint find_data(const Line *lines, guint count) {
    size_t widest = 0;
    guint first = 0;
    for (guint i = 0; i < count; i++) {
        widest = has_date(&lines[i]) ? MAX(widest, lines[i].filled) : widest;
        first = !has_date(&lines[i]) && lines[i].known >= 2 ? i + 1 : first;
    }
    for (; first < count; first++) {
        const Line *line = &lines[first];
        if (has_date(line) && line->filled >= 2 && 2 * line->filled > widest &&
            (first + 1 == count || is_date(row_cell(&lines[first + 1].row, line->date)))) {
            break;
        }
    }
    return first;
}

static bool is_better(const Line *a, const Line *b) {
    if (a->known != b->known) {
        return a->known > b->known;
    }
    return has_date(a) != has_date(b) &&
                   MIN(a->filled, b->filled) * 2 > (a->known > 0 ? 0 : MAX(a->filled, b->filled))
               ? has_date(b)
               : a->filled > b->filled;
}

static GStrv number_columns(size_t count) {
    GStrv cells = g_new0(char *, count + 1);
    for (size_t i = 0; i < count; i++) {
        cells[i] = g_strdup_printf("#%zu", i + 1);
    }
    return cells;
}

/* Takes the lines' header if it is likelier than `best`, which is that of another delimiter. */
static void choose(const Line *lines, guint count, char delimiter, double *best, Header *header) {
    /* JSON's keys stand on line 0, and are known to be the header. */
    const bool is_known = count > 0 && lines[0].row.line == 0;
    const guint data = is_known ? 1 : find_data(lines, count);
    const Line *line = NULL;
    for (guint i = 0; i < data; i++) {
        line = line == NULL || is_better(&lines[i], line) ? &lines[i] : line;
    }
    const bool is_missing =
        !is_known && data < count &&
        (line == NULL || (line->filled * 2 <= lines[data].filled &&
                          line->row.count < lines[data].row.count && line->known < 2));
    line = is_missing ? &lines[data] : line;
    if (line == NULL) {
        return;
    }
    const double points = (double)line->known + (data < count ? 1.5 : 0) +
                          (double)line->filled / (2 * MOST_COLUMNS + 1);
    if (points > *best) {
        *best = points;
        g_strfreev(header->cells);
        *header = (Header){
            delimiter, line->row.line - is_missing,
            is_missing ? number_columns(line->row.count) : row_copy_cells(&line->row), is_missing};
    }
}

bool header_find(Bytes *bytes, const char *encoding, const char *delimiters, RecordKind kind,
                 const IngestSettings *settings, Header *header, GError **error) {
    *header = (Header){0};
    double best = 0;
    for (const char *delimiter = delimiters; *delimiter != '\0'; delimiter++) {
        g_autoptr(CsvReader) reader =
            csv_reader_new(bytes, encoding, (CsvShape){*delimiter, 0}, error);
        g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
        g_array_set_clear_func(lines, clear_line);
        if (reader == NULL || !read_lines(reader, kind, settings, lines, error)) {
            return false;
        }
        choose((const Line *)lines->data, lines->len, *delimiter, &best, header);
    }
    return header->cells != NULL || error_set(error, ERROR_INPUT, "it is empty");
}
