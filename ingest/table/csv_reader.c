#include "ingest/table/csv_reader.h"

#include <csv.h>
#include <string.h>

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

/* Keeps the longest possible row in view, so that no record straddles the buffer's end. */
static bool refill(CsvReader *reader, GError **error) {
    while (reader->text->len - reader->position <= CSV_LONGEST_ROW &&
           !decoder_is_done(reader->decoder)) {
        g_string_erase(reader->text, 0, (gssize)reader->position);
        reader->position = 0;
        if (!decoder_read(reader->decoder, CSV_LONGEST_ROW, reader->text, error)) {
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

ReadResult csv_reader_next(CsvReader *reader, Row *row, GError **error) {
    do {
        if (!refill(reader, error)) {
            return READ_FAILED;
        }
        if (reader->position == reader->text->len) {
            return READ_END;
        }
        if (!read_record(reader, row, error)) {
            return READ_FAILED;
        }
    } while (row->count == 0);
    return READ_ROW;
}

/* In blocks whose count fits a byte, so that the compiler compares many characters at once. */
static size_t count_lines(const char *text, size_t length) {
    enum { BLOCK = 240 };
    size_t count = 0;
    for (size_t start = 0; start < length; start += BLOCK) {
        uint8_t in_block = 0;
        const size_t end = MIN(length, start + BLOCK);
        for (size_t i = start; i < end; i++) {
            in_block = (uint8_t)(in_block + (text[i] == '\n'));
        }
        count += in_block;
    }
    return count;
}

ReadResult csv_reader_take_plain(CsvReader *reader, size_t most, PlainLines *lines,
                                 GError **error) {
    if (!refill(reader, error)) {
        return READ_FAILED;
    }
    const char *start = reader->text->str + reader->position;
    size_t length = MIN(most, reader->text->len - reader->position);
    const char *quote = memchr(start, '"', length);
    for (length = quote != NULL ? (size_t)(quote - start) : length;
         length > 0 && start[length - 1] != '\n';) {
        length--;
    }
    if (length == 0) {
        return READ_END;
    }
    *lines = (PlainLines){g_memdup2(start, length + 1), length, count_lines(start, length),
                          reader->line, reader->shape.delimiter};
    lines->text[length] = '\0';
    reader->position += length;
    reader->line += (int64_t)lines->count;
    return READ_ROW;
}

bool csv_reader_split_line(CsvReader *reader, const char *text, int64_t line, Row *row,
                           GError **error) {
    const size_t length = strcspn(text, "\n");
    const bool ok = split(reader, text, length, line, error);
    *row = (Row){line, reader->cell_count, (char *const *)reader->cells->pdata, text, length};
    return ok;
}

const Decoder *csv_reader_decoder(const CsvReader *reader) {
    return reader->decoder;
}
