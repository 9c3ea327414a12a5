#include "ingest/table/csv_reader.h"
#include "tests/check.h"

/* Each row as "LINE:CELL|CELL/", or the error. */
static char *read_all(const char *text, size_t length, size_t width) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Bytes) bytes = bytes_from_memory(text, length);
    g_autoptr(CsvReader) reader = csv_reader_new(bytes, NULL, (CsvShape){',', width}, &error);
    GString *rows = g_string_new(NULL);
    for (Row row; csv_reader_next(reader, &row, &error) == READ_ROW;) {
        g_string_append_printf(rows, "%d:", (int)row.line);
        for (size_t i = 0; i < row.count; i++) {
            g_string_append_printf(rows, "%s%c", row.cells[i], i + 1 < row.count ? '|' : '/');
        }
    }
    g_string_append(rows, error != NULL ? error->message : "");
    return g_string_free(rows, FALSE);
}

TEST(no_row_is_swallowed) {
    static const char *const CASES[][2] = {
        {"a,b\r\n\r\nc,\rd,e", "1:a|b/3:c|/4:d|e/"},
        {"\"a,\"\"b\"\"\nc\", \"d\" \ne,f\n", "1:a,\"b\"\nc|d/3:e|f/"},
        {"\"urgent\" link down,x\na,b\n", "1:\"urgent\" link down|x/2:a|b/"},
        {"19\" rack,x\na,b\n", "1:19\" rack|x/2:a|b/"},
        {"x,\"never closed\na,b\n", "1:x|\"never closed/2:a|b/"},
        {"x,\"never closed\na,\"b\"\n", "1:x|\"never closed/2:a|b/"},
        {"1:00,\"never closed\n2:00,rack 19\"\n", "1:1:00|\"never closed/2:2:00|rack 19\"/"},
        {"'=SUM(A1),=\"007\"", "1:=SUM(A1)|007/"},
        {"\xef\xbb\xbf\xc2\xa0N\xe3o\x80,ok", "1:N\u00e3o\u20ac|ok/"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *rows = read_all(CASES[i][0], strlen(CASES[i][0]), 2);
        assert_string_equal(rows, CASES[i][1]);
    }
}

TEST(an_endless_row_and_a_binary_file_are_refused) {
    g_autofree char *endless = g_strnfill((gsize)3 * CSV_LONGEST_ROW, 'x');
    g_autofree char *refusal = read_all(endless, strlen(endless), 2);
    assert_non_null(strstr(refusal, "line 1: the row is longer"));
    g_autofree char *binary = read_all("PK\3\4\0\0\0", 7, 2);
    assert_non_null(strstr(binary, "not text"));
}

TEST(text_is_the_same_however_the_bytes_are_split) {
    static const char WRITTEN[] = "Z\u00fcrich,\u6771\u4eac\r\n\U0001F4E1,b\r\rend";
    static const char *const ENCODINGS[] = {"UTF-8", "UTF-16", "UTF-16BE"};
    for (size_t i = 0; i < G_N_ELEMENTS(ENCODINGS); i++) {
        gsize length = 0;
        g_autofree char *data = g_convert(WRITTEN, -1, ENCODINGS[i], "UTF-8", NULL, &length, NULL);
        for (size_t size = 1; size <= length; size++) {
            g_autoptr(Bytes) bytes = bytes_from_memory(data, length);
            g_autoptr(Decoder) decoder = decoder_new(bytes, NULL, NULL);
            g_autoptr(GString) text = g_string_new(NULL);
            while (!decoder_is_done(decoder)) {
                assert_true(decoder_read(decoder, size, text, NULL));
            }
            assert_string_equal(text->str, "Z\u00fcrich,\u6771\u4eac\n\U0001F4E1,b\n\nend");
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_row_is_swallowed),
        cmocka_unit_test(an_endless_row_and_a_binary_file_are_refused),
        cmocka_unit_test(text_is_the_same_however_the_bytes_are_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
