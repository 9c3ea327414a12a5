#include "ingest/table/csv_reader.h"

#include <csv.h>
#include <string.h>

/* A file is opened several times over for its first rows, so it is read in small pieces. */
enum { PIECE_BYTES = 64 * 1024, USUAL_VIEW = PIECE_BYTES / 2 };

struct CsvReader {
    Decoder *decoder;
    CsvShape shape;
    struct csv_parser parser;
    GString *text;
    size_t position;
    int64_t line;
    GString *mended;
    /* Both are sized for the record before it is parsed. */
    GString *storage;
    GPtrArray *cells;
    size_t stored;
    size_t cell_count;
};

CsvReader *csv_reader_new(Bytes *bytes, const char *encoding, CsvShape shape, GError **error) {
    Decoder *decoder = decoder_new(bytes, encoding, error);
    if (decoder == NULL) {
        return NULL;
    }
    g_autoptr(CsvReader) reader = g_new(CsvReader, 1);
    *reader = (CsvReader){.decoder = decoder,
                          .shape = shape,
                          .text = g_string_new(NULL),
                          .line = bytes_first_line(bytes),
                          .mended = g_string_new(NULL),
                          .storage = g_string_new(NULL),
                          .cells = g_ptr_array_new()};
    if (csv_init(&reader->parser, CSV_STRICT | CSV_STRICT_FINI) != 0) {
        g_set_error(error, OUTSCORE_ERROR, ERROR_INPUT, "can't start the CSV parser");
        return NULL;
    }
    csv_set_delim(&reader->parser, (unsigned char)shape.delimiter);
    csv_set_blk_size(&reader->parser, 4096);
    return g_steal_pointer(&reader);
}

void csv_reader_free(CsvReader *reader) {
    if (reader != NULL) {
        decoder_free(reader->decoder);
        csv_free(&reader->parser);
        g_string_free(reader->text, TRUE);
        g_string_free(reader->mended, TRUE);
        g_string_free(reader->storage, TRUE);
        g_ptr_array_unref(reader->cells);
        g_free(reader);
    }
}

static size_t in_view(const CsvReader *reader) {
    return reader->text->len - reader->position;
}

/* Brings over `wanted` bytes into view, or all that are left. */
static bool look_ahead(CsvReader *reader, size_t wanted, GError **error) {
    while (in_view(reader) <= wanted && !decoder_is_done(reader->decoder)) {
        if (reader->position >= in_view(reader)) {
            g_string_erase(reader->text, 0, (gssize)reader->position);
            reader->position = 0;
        }
        if (!decoder_read(reader->decoder, PIECE_BYTES, reader->text, error)) {
            return false;
        }
    }
    return true;
}

static void take_cell(void *text, size_t length, void *data) {
    CsvReader *reader = data;
    char *cell = reader->storage->str + reader->stored;
    if (length > 0) {
        memcpy(cell, text, length);
    }
    cell[length] = '\0';
    reader->stored += length + 1;
    reader->cells->pdata[reader->cell_count++] = cell_tidy(cell, length);
}

static bool split(CsvReader *reader, const char *record, size_t length, int64_t line,
                  GError **error) {
    if (reader->cells->len <= length) {
        g_string_set_size(reader->storage, length + 1);
        g_ptr_array_set_size(reader->cells, (int)length + 1);
    }
    reader->stored = 0;
    reader->cell_count = 0;
    if (csv_parse(&reader->parser, record, length, take_cell, NULL, reader) != length ||
        csv_fini(&reader->parser, take_cell, NULL, reader) != 0) {
        return error_set(error, ERROR_INPUT, "line %" G_GINT64_FORMAT ": %s", line,
                         csv_strerror(csv_error(&reader->parser)));
    }
    return true;
}

static bool read_record(CsvReader *reader, Row *row, GError **error) {
    const char *start = reader->text->str + reader->position;
    size_t length = strcspn(start, "\"\n");
    /* No record may straddle the end of the view. */
    if (start[length] != '\n') {
        if (!look_ahead(reader, CSV_LONGEST_ROW, error)) {
            return false;
        }
        start = reader->text->str + reader->position;
        length += strcspn(start + length, "\"\n");
    }
    const bool has_quotes = start[length] == '"';
    if (has_quotes) {
        length = quotes_mend_record(start, reader->shape, reader->mended);
    }
    if (length > CSV_LONGEST_ROW) {
        return error_set(error, ERROR_INPUT,
                         "line %" G_GINT64_FORMAT ": the row is longer than the limit of 1 MiB",
                         reader->line);
    }
    if (!(has_quotes ? split(reader, reader->mended->str, reader->mended->len, reader->line, error)
                     : split(reader, start, length, reader->line, error))) {
        return false;
    }
    *row = (Row){reader->line++, reader->cell_count, (char *const *)reader->cells->pdata, start,
                 length};
    for (size_t i = 0; has_quotes && i < length; i++) {
        reader->line += start[i] == '\n';
    }
    reader->position += length + (start[length] == '\n' ? 1 : 0);
    return true;
}

ReadResult csv_reader_next_or_empty(CsvReader *reader, Row *row, GError **error) {
    if (!look_ahead(reader, USUAL_VIEW, error)) {
        return READ_FAILED;
    }
    if (in_view(reader) == 0) {
        return READ_END;
    }
    return read_record(reader, row, error) ? READ_ROW : READ_FAILED;
}

ReadResult csv_reader_next(CsvReader *reader, Row *row, GError **error) {
    ReadResult result = READ_ROW;
    while ((result = csv_reader_next_or_empty(reader, row, error)) == READ_ROW && row->count == 0) {
    }
    return result;
}

int64_t csv_reader_line(const CsvReader *reader) {
    return reader->line;
}

bool csv_reader_skip_to(CsvReader *reader, int64_t line, GError **error) {
    while (reader->line < line) {
        if (!look_ahead(reader, 0, error)) {
            return false;
        }
        const char *start = reader->text->str + reader->position;
        const char *end = memchr(start, '\n', in_view(reader));
        reader->line += end != NULL || in_view(reader) == 0;
        reader->position += end != NULL ? (size_t)(end + 1 - start) : in_view(reader);
    }
    return true;
}

void csv_reader_pass_part(CsvReader *reader, const Decoder *part, int64_t next_line) {
    if (decoder_pass_part(reader->decoder, part)) {
        g_string_truncate(reader->text, 0);
        reader->position = 0;
        reader->line = next_line;
    }
}

const Decoder *csv_reader_decoder(const CsvReader *reader) {
    return reader->decoder;
}
