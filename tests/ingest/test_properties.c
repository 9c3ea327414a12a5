/* Seeded random cases: what is written is read back, however the bytes are split. */
#include "core/csv_writer.h"
#include "core/duration.h"
#include "core/stamp.h"
#include "ingest/table/csv_reader.h"
#include "tests/check.h"

#include <stdio.h>
#include <stdlib.h>

enum { SEED = 6, CASES = 2000, WIDTH = 3 };

/* It begins and ends with no space, since reading trims cells. */
static char *random_cell(GRand *chance, int longest) {
    static const char *const PIECES[] = {"a",      "7",      ",",          ";",   "\"",
                                         "'",      "=",      "-",          "@",   "|",
                                         "\u00fc", "\u6771", "\U0001F4E1", "x y", "x\ny"};
    GString *cell = g_string_new(NULL);
    for (int count = g_rand_int_range(chance, 1, longest); count > 0; count--) {
        g_string_append(cell, PIECES[g_rand_int_range(chance, 0, G_N_ELEMENTS(PIECES))]);
    }
    return g_string_free(cell, FALSE);
}

static GString *write_table(const GPtrArray *cells) {
    char *memory = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&memory, &size);
    g_autoptr(Output) output = output_to_stream(stream, "memory");
    CsvWriter csv = {.output = output};
    for (guint i = 0; i < cells->len; i++) {
        csv_put_text(&csv, g_ptr_array_index(cells, i));
        if (i % WIDTH == WIDTH - 1) {
            csv_end_row(&csv);
        }
    }
    assert_true(output_finish(output, NULL));
    assert_int_equal(fclose(stream), 0);
    GString *text = g_string_new_len(memory, (gssize)size);
    free(memory);
    return text;
}

/* Several times the reader's buffer, so that records of all sorts straddle its refills. */
TEST(any_table_that_we_write_reads_back) {
    g_autoptr(GRand) chance = g_rand_new_with_seed(SEED);
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    while (cells->len < WIDTH * 30000) {
        g_ptr_array_add(cells, random_cell(chance, cells->len % 2 == 0 ? 4 : 120));
    }
    g_autoptr(GString) text = write_table(cells);
    assert_true(text->len > (size_t)4 * CSV_LONGEST_ROW);
    g_autoptr(Bytes) bytes = bytes_from_memory(text->str, text->len);
    g_autoptr(CsvReader) reader = csv_reader_new(bytes, NULL, (CsvShape){',', 0}, NULL);
    guint next = 0;
    for (Row row; csv_reader_next(reader, &row, NULL) == READ_ROW;) {
        assert_int_equal(row.count, WIDTH);
        for (size_t i = 0; i < WIDTH; i++) {
            assert_string_equal(row.cells[i], g_ptr_array_index(cells, next++));
        }
    }
    assert_int_equal(next, cells->len);
}

TEST(any_split_of_the_bytes_gives_the_same_text) {
    static const char *const ENCODINGS[] = {"UTF-8", "UTF-16", "UTF-32", "GB18030"};
    static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r"};
    g_autoptr(GRand) chance = g_rand_new_with_seed(SEED);
    for (int i = 0; i < CASES; i++) {
        const char *encoding = ENCODINGS[i % 4];
        g_autofree char *expected = random_cell(chance, 60);
        g_autoptr(GString) written = g_string_new(expected);
        g_string_replace(written, "\n", LINE_ENDS[i % 3], 0);
        gsize length = 0;
        g_autofree char *data = g_convert(written->str, -1, encoding, "UTF-8", NULL, &length, NULL);
        g_autoptr(Bytes) bytes = bytes_from_memory(data, length);
        g_autoptr(Decoder) decoder = decoder_new(bytes, i % 4 == 3 ? encoding : NULL, NULL);
        g_autoptr(GString) text = g_string_new(NULL);
        while (!decoder_is_done(decoder)) {
            assert_true(decoder_read(decoder, (size_t)g_rand_int_range(chance, 1, 9), text, NULL));
        }
        assert_string_equal(text->str, expected);
    }
}

TEST(bytes_appended_in_any_pieces_read_back) {
    enum { SIZE = 3000000 };
    g_autoptr(GRand) chance = g_rand_new_with_seed(SEED);
    g_autofree char *written = g_malloc(SIZE);
    g_autofree char *read = g_malloc(SIZE);
    for (size_t i = 0; i < SIZE; i++) {
        written[i] = (char)g_rand_int_range(chance, 0, 128);
    }
    g_autoptr(Bytes) bytes = bytes_new();
    for (size_t size = 0, count = 0; size < SIZE;) {
        const size_t piece = (size_t)g_rand_int_range(chance, 1, 200000);
        assert_true(bytes_append(bytes, written + size, MIN(piece, SIZE - size), NULL));
        size += MIN(piece, SIZE - size);
        assert_true(bytes_read(bytes, 0, read, SIZE, &count, NULL));
        assert_int_equal(count, size);
        assert_int_equal(memcmp(read, written, size), 0);
    }
}

/* GLib writes them, and the product does not use it to read them. */
TEST(times_read_back_in_each_form) {
    static const struct {
        const char *format;
        DateOrder order;
    } FORMS[] = {{"%Y-%m-%dT%H:%M:%SZ", DATE_ORDER_UNKNOWN},
                 {"%d.%m.%Y %H.%M.%S", DATE_ORDER_DMY},
                 {"%-m/%-d/%y %-I:%M:%S %p", DATE_ORDER_MDY},
                 {"%y-%b-%d %T", DATE_ORDER_YMD},
                 {"%A, %B %-d, %Y %T", DATE_ORDER_UNKNOWN},
                 {"%Y%m%d%H%M%S", DATE_ORDER_UNKNOWN},
                 {"%s", DATE_ORDER_UNKNOWN},
                 {"%s000", DATE_ORDER_UNKNOWN}};
    g_autoptr(GRand) chance = g_rand_new_with_seed(SEED);
    for (size_t i = 0; i < CASES * G_N_ELEMENTS(FORMS); i++) {
        const Instant time = g_rand_int_range(chance, 1000000000, G_MAXINT32);
        g_autoptr(GDateTime) date = g_date_time_new_from_unix_utc(time);
        g_autofree char *text = g_date_time_format(date, FORMS[i / CASES].format);
        Stamp stamp;
        assert_case(stamp_parse(text, FORMS[i / CASES].order, &stamp) == STAMP_OK, text);
        assert_case(stamp.wall - stamp.offset == time, text);
    }
}

TEST(numbers_and_durations_read_back) {
    g_autoptr(GRand) chance = g_rand_new_with_seed(SEED);
    for (int i = 0; i < CASES; i++) {
        const int parts[] = {g_rand_int_range(chance, 1, 1000), g_rand_int_range(chance, 0, 60),
                             g_rand_int_range(chance, 0, 60)};
        g_autofree char *german = g_strdup_printf("%d.%03d,%02d", parts[0], parts[1], parts[2]);
        g_autofree char *plain = g_strdup_printf("%d%03d.%02d", parts[0], parts[1], parts[2]);
        double value = 0;
        assert_case(number_parse(german, DECIMAL_COMMA, &value), german);
        assert_case(value == strtod(plain, NULL), german);
        g_autofree char *length = g_strdup_printf(i % 2 == 0 ? "%dh %dm %ds" : "%d:%02d:%02d",
                                                  parts[0], parts[1], parts[2]);
        assert_case(duration_parse(length, DECIMAL_UNKNOWN, 0, &value) == DURATION_OK, length);
        assert_case(value == parts[0] * 3600 + parts[1] * 60 + parts[2], length);
        const double any = ldexp(g_rand_double(chance), g_rand_int_range(chance, -80, 80));
        const NumberText written = number_exact(any);
        assert_case(number_parse(written.text, DECIMAL_POINT, &value) && value == any,
                    written.text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_table_that_we_write_reads_back),
        cmocka_unit_test(any_split_of_the_bytes_gives_the_same_text),
        cmocka_unit_test(bytes_appended_in_any_pieces_read_back),
        cmocka_unit_test(times_read_back_in_each_form),
        cmocka_unit_test(numbers_and_durations_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
