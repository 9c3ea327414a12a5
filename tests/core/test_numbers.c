#include "core/duration.h"
#include "core/unit.h"
#include "tests/check.h"

TEST(numbers_are_read_or_refused) {
    static const struct {
        const char *text;
        DecimalMark mark;
        double expected;
    } CASES[] = {
        {"12.5", DECIMAL_UNKNOWN, 12.5},
        {"12,5", DECIMAL_UNKNOWN, 12.5},
        {"1,234", DECIMAL_POINT, 1234},
        {"1,234", DECIMAL_COMMA, 1.234},
        {"1.234.567,5", DECIMAL_UNKNOWN, 1234567.5},
        {"1 234,5", DECIMAL_COMMA, 1234.5},
        {"-1.5e3", DECIMAL_POINT, -1500},
        {".5", DECIMAL_POINT, 0.5},
        {"1,234", DECIMAL_UNKNOWN, NAN},
        {"12,5", DECIMAL_POINT, NAN},
        {"0x10", DECIMAL_POINT, NAN},
        {"nan", DECIMAL_POINT, NAN},
        {"1e999", DECIMAL_POINT, NAN},
        {"1e", DECIMAL_POINT, NAN},
        {".", DECIMAL_POINT, NAN},
        {"", DECIMAL_UNKNOWN, NAN},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        double value = 0;
        const bool is_read = number_parse(CASES[i].text, CASES[i].mark, &value);
        assert_case(is_read ? value == CASES[i].expected : isnan(CASES[i].expected), CASES[i].text);
    }
}

TEST(numbers_agree_with_strtod_and_survive_writing) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 20000; i++) {
        const double drawn = g_rand_double(random) * pow(10, g_rand_int_range(random, -8, 12));
        g_autofree char *text = g_strdup_printf("%.*f", g_rand_int_range(random, 0, 12), drawn);
        double value = 0;
        assert_case(number_parse(text, DECIMAL_POINT, &value), text);
        assert_case(value == g_ascii_strtod(text, NULL), text);
        assert_case(g_ascii_strtod(number_exact(drawn).text, NULL) == drawn, text);
    }
    assert_string_equal(number_exact(9.95).text, "9.95");
    assert_string_equal(number_exact(1.0 / 3).text, "0.3333333333333333");
    assert_string_equal(number_exact(0.1 + 0.2).text, "0.30000000000000004");
}

TEST(only_a_perfect_share_shows_as_100_percent) {
    assert_string_equal(number_percent(1 - 10.0 / (30 * 86400)).text, "99.9996%");
    assert_string_equal(number_percent(1 - 1e-12).text, "99.9999999999%");
    assert_string_equal(number_percent(0.99996).text, "99.9960%");
    assert_string_equal(number_percent(0.375).text, "37.50%");
    assert_string_equal(number_percent(1).text, "100%");
    assert_string_equal(number_percent(3e-7).text, "0.00003%");
    assert_string_equal(number_rounded(1234567.8).text, "1,234,568");
    assert_string_equal(number_rounded(0.012345).text, "0.0123");
}

TEST(durations_are_read_or_refused) {
    static const struct {
        const char *text;
        double expected;
    } CASES[] = {{"90min", 5400},     {"1h 30m", 5400},  {"1.5", 5400},
                 {"01:30:00", 5400},  {"PT1H30M", 5400}, {"1 day, 2:00:00", 93600},
                 {"1y", 365 * 86400}, {"2w", 1209600},   {"-1", NAN},
                 {"5 parsecs", NAN},  {"P1M", NAN},      {"1M 2d", NAN},
                 {"1:75", NAN},       {"", NAN}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        double seconds = 0;
        const bool is_read =
            duration_parse(CASES[i].text, DECIMAL_POINT, HOUR, &seconds) == DURATION_OK;
        assert_case(is_read ? seconds == CASES[i].expected : isnan(CASES[i].expected),
                    CASES[i].text);
    }
    double seconds = 0;
    assert_int_equal(duration_parse("90", DECIMAL_POINT, 0, &seconds), DURATION_NEEDS_UNIT);
}

TEST(bits_and_bytes_are_told_apart) {
    double value = 0;
    const Unit *unit = NULL;
    assert_true(quantity_parse("1,112 MB", DECIMAL_POINT, &value, &unit));
    assert_close(value * unit->size, 1.112e9, 1e-12);
    assert_close(unit_find("MB/s")->size, 8 * unit_find("Mb/s")->size, 1e-12);
    assert_false(quantity_parse("12 monkeys", DECIMAL_POINT, &value, &unit));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_or_refused),
        cmocka_unit_test(numbers_agree_with_strtod_and_survive_writing),
        cmocka_unit_test(only_a_perfect_share_shows_as_100_percent),
        cmocka_unit_test(durations_are_read_or_refused),
        cmocka_unit_test(bits_and_bytes_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
