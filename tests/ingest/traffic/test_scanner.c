#include "db/query.h"
#include "ingest/load.h"
#include "tests/check.h"
#include "tests/fuzz/scanner_twin.h"

#define PICK(random, list) (list)[g_rand_int_range((random), 0, G_N_ELEMENTS(list))]

static bool one_in(GRand *random, int count) {
    return g_rand_int_range(random, 0, count) == 0;
}

static void add_number(GRand *random, char mark, GString *cell) {
    static const char *const ODD[] = {"",           "NA",    "n.a.",  "-",    "-0",    "-1",
                                      "+2",         "1e3",   ".",     ",",    "1.2.3", "1,234.5",
                                      "1 GB",       "1:0",   "1/2",   "1e31", "0x1",   "1\xb5",
                                      "0000-00-00", "1 234", "\uff11"};
    if (one_in(random, 12)) {
        g_string_append(cell, PICK(random, ODD));
        return;
    }
    const int digits = g_rand_int_range(random, 1, one_in(random, 4) ? 20 : 9);
    const int place = g_rand_int_range(random, -2, digits + 1);
    for (int i = 0; i <= digits; i++) {
        g_string_append_len(cell, &mark, i == place);
        g_string_append_len(cell, &"0123456789"[g_rand_int_range(random, 0, 10)], i < digits);
    }
}

static void add_cell(GRand *random, TwinForm form, int column, GString *text) {
    static const char *const TIMES[] = {
        "2025-01-06 00:00:00", "2025-01-06 00:00:00", "2025-01-06 00:00:01",
        "2025-01-06T23:59Z",   "2025-03-30 02:30:00", "2025-10-26 02:30:00",
        "2025-02-29 10:00:00", "2025-01-06 24:00:00", "03/04/2025 10:00",
        "1736121600",          "1970-01-01 00:00",    "2025-06-01 10:00 CEST"};
    static const char *const NAMES[] = {
        "A",
        "BS000001",
        "\u00c9vry",
        "Paris, TX",
        "'=x",
        "''=x",
        "19\" rack",
        "a\"\"b",
        "two\nlines",
        "=\"007\"",
        "",
        "N\xe3o",
        "a name so long that it lies in two blocks of the cutter, or even three"};
    static const char *const PADS[] = {" ", "\t", "\u00a0", "\""};
    const char *quote = one_in(random, 3) ? "\"" : "";
    g_string_append(text, one_in(random, 60) ? PICK(random, PADS) : "");
    g_string_append(text, quote);
    g_string_append(text, one_in(random, 60) ? PICK(random, PADS) : "");
    if (column == 0) {
        g_string_append(text, PICK(random, TIMES));
    } else if (column % 2 == 1) {
        g_string_append(text, PICK(random, NAMES));
    } else {
        add_number(random, (form.mark == DECIMAL_COMMA) != one_in(random, 20) ? ',' : '.', text);
    }
    g_string_append(text, one_in(random, 60) ? PICK(random, PADS) : "");
    g_string_append(text, quote);
    g_string_append(text, one_in(random, 60) ? PICK(random, PADS) : "");
}

TEST(usual_lines_are_what_libcsv_makes_of_them) {
    enum { LINES = 300 };
    static const char *const ENDS[] = {"\n", "\n", "\n", "\r\n", "\r", "\n\n"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    size_t usual = 0;
    for (int bits = 0; bits <= UINT8_MAX; bits++) {
        const TwinForm form = twin_form((uint8_t)bits);
        g_autoptr(GString) text = g_string_new(NULL);
        for (int line = 0; line < LINES; line++) {
            const int width = one_in(random, 10) ? g_rand_int_range(random, 1, 8) : TWIN_WIDTH;
            for (int column = 0; column < width; column++) {
                g_string_append_len(text, &form.delimiter, column > 0);
                add_cell(random, form, column, text);
            }
            g_string_append(text, PICK(random, ENDS));
        }
        usual += twin_compare(form, text->str, text->len - (size_t)bits % 2);
    }
    assert_true(usual > UINT8_MAX * LINES / 10);
}

TEST(common_lines_are_not_left_to_libcsv) {
    static const char TEXT[] = "2025-01-06 00:00:00,A,1.5,x,12345678\r\n"
                               "\"2025-01-06 00:00:00\",\"B, north\",\"0.1\",\"\",\"\"\n"
                               "2025-01-06T01:00Z, \u00c9vry , 0.30000000000000004,x,NA,,";
    assert_int_equal(twin_compare((TwinForm){',', .mark = DECIMAL_POINT}, TEXT, strlen(TEXT)), 3);
}

/* Several chunks, in which quoted cells hold what look like rows, and may span a chunk's end. */
static char *make_export(GRand *random, const char *line_end) {
    GString *text = g_string_new("Report\n\ntime,site,remark,gb,users\n");
    for (int row = 0; row < 16000; row++) {
        const int64_t time = 55 * YEAR + (row / 40 - one_in(random, 50)) * HOUR;
        g_string_append_printf(text, "%" G_GINT64_FORMAT ",%s%d,", time,
                               row > 9000 && row % 40 == 0 ? "Z\u00fcrich" : "S", row % 40);
        const int inner = one_in(random, 500) ? g_rand_int_range(random, 1, 1500) : 0;
        g_string_append(text, inner > 0 ? "\"see\n" : one_in(random, 3000) ? "19\" rack" : "");
        for (int i = 0; i < inner; i++) {
            g_string_append_printf(text, "%" G_GINT64_FORMAT ",S1,,9,9\n", time);
        }
        g_string_append_printf(text, "%s,%d.%d,%s%s", inner > 0 ? "\"" : "", row % 97, row % 13,
                               one_in(random, 900) ? "bad" : "3",
                               one_in(random, 900) ? "\n\n" : "\n");
    }
    g_string_replace(g_string_truncate(text, text->len - 1), "\n", line_end, 0);
    return g_string_free(text, FALSE);
}

static const char ALL_THAT_WAS_STORED[] =
    "SELECT name || ' ' || series_id || ' ' || week_start || ' ' || hex(runs) || hex(doubles)"
    " FROM traffic_blocks JOIN series ON series.id = series_id JOIN sites ON sites.id = site_id"
    " UNION ALL SELECT line || ' ' || reason || row_text FROM rejects"
    " UNION ALL SELECT message FROM import_warnings"
    " UNION ALL SELECT rows || ' ' || rejected || ' ' || first_time || ' ' || last_time FROM "
    "imports"
    " ORDER BY 1";

/* An inspection reads every row with libcsv; it is made if `threads` is 0. */
static char *load(const char *data, size_t size, guint threads) {
    g_autoptr(IngestSettings) settings = ingest_settings_new("", zone_new("UTC", NULL), 56 * YEAR);
    settings->threads = threads;
    g_autoptr(Db) db = db_open(":memory:", DB_CREATE_IF_MISSING, NULL);
    g_autoptr(Bytes) bytes = bytes_from_memory(data, size);
    g_autoptr(Notices) notices = notices_new();
    g_autoptr(GError) error = NULL;
    g_auto(Inspection) inspection = inspection_new("A.csv");
    Import import = {0, KIND_TRAFFIC, "", "A.csv", "", "", .span = SPAN_NONE};
    if (!load_file(db, (LoadRequest){settings, "A.csv", bytes, threads == 0 ? &inspection : NULL},
                   &import, notices, &error)) {
        return g_strdup(error->message);
    }
    GString *stored = g_string_new(NULL);
    for (guint i = 0; i < notices->len; i++) {
        g_string_append(stored, notices_at(notices, i)->message);
    }
    Query query = query_begin(db, ALL_THAT_WAS_STORED);
    while (query_next(&query)) {
        g_string_append_c(g_string_append(stored, column_text(&query)), '\n');
    }
    assert_true(query_finish(&query, NULL));
    return g_string_free(stored, FALSE);
}

static void assert_loads_alike(const char *data, size_t size, const char *part) {
    g_autofree char *expected = load(data, size, 0);
    assert_non_null(strstr(expected, part));
    for (guint threads = 1; threads <= 3; threads += 2) {
        g_autofree char *found = load(data, size, threads);
        assert_true(strcmp(found, expected) == 0);
    }
}

TEST(a_file_in_chunks_loads_as_it_does_row_by_row) {
    static const char *const FORMS[][2] = {
        {"UTF-8", "\n"}, {"WINDOWS-1252", "\r\n"}, {"UTF-16", "\r\n"}, {"UTF-8", "\r"}};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++) {
        g_autofree char *text = make_export(random, FORMS[i][1]);
        gsize size = 0;
        g_autofree char *data = g_convert(text, -1, FORMS[i][0], "UTF-8", NULL, &size, NULL);
        assert_loads_alike(data, size, "Z\u00fcrich0 ");
    }
}

TEST(a_late_zero_byte_refuses_the_file) {
    g_autoptr(GString) text = g_string_new("time,site,gb\n");
    for (int64_t row = 0; row < 40000; row++) {
        g_string_append_printf(text, "%" G_GINT64_FORMAT ",A,1\n", 55 * YEAR + row * MINUTE);
    }
    text->str[text->len - 100] = '\0';
    assert_loads_alike(text->str, text->len, "zero bytes");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(usual_lines_are_what_libcsv_makes_of_them),
        cmocka_unit_test(common_lines_are_not_left_to_libcsv),
        cmocka_unit_test(a_file_in_chunks_loads_as_it_does_row_by_row),
        cmocka_unit_test(a_late_zero_byte_refuses_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
