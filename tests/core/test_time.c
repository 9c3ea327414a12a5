#include "core/period.h"
#include "core/stamp.h"
#include "core/week.h"
#include "tests/check.h"

#include <stdlib.h>
#include <time.h>

/* GLib's ISO 8601 reader, which the product does not use, gives the expected instants. */
static Instant iso(const char *text) {
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text, NULL);
    assert_non_null(time);
    return g_date_time_to_unix(time);
}

TEST(stamps_are_read_in_every_form) {
    static const struct {
        const char *text;
        DateOrder order;
        const char *expected;
    } CASES[] = {
        {"2025-03-14", DATE_ORDER_UNKNOWN, "2025-03-14T00:00:00Z"},
        {"2025-03-14T09:26:53.999999", DATE_ORDER_UNKNOWN, "2025-03-14T09:26:53Z"},
        {"2025-03-14 09:26+05:30", DATE_ORDER_UNKNOWN, "2025-03-14T03:56:00Z"},
        {"2025-03-14 09:26:53 -0800", DATE_ORDER_UNKNOWN, "2025-03-14T17:26:53Z"},
        {"2025-03-14 09:26 UTC+2", DATE_ORDER_UNKNOWN, "2025-03-14T07:26:00Z"},
        {"20250314T092653Z", DATE_ORDER_UNKNOWN, "2025-03-14T09:26:53Z"},
        {"2025/3/14 9:26", DATE_ORDER_DMY, "2025-03-14T09:26:00Z"},
        {"2024-02-28 24:00", DATE_ORDER_UNKNOWN, "2024-02-29T00:00:00Z"},
        {"14.03.2025 09:26", DATE_ORDER_UNKNOWN, "2025-03-14T09:26:00Z"},
        {"01/02/25", DATE_ORDER_DMY, "2025-02-01T00:00:00Z"},
        {"01/02/25", DATE_ORDER_MDY, "2025-01-02T00:00:00Z"},
        {"25-01-02", DATE_ORDER_YMD, "2025-01-02T00:00:00Z"},
        {"12/Mar/24 2:15 PM", DATE_ORDER_MDY, "2024-03-12T14:15:00Z"},
        {"Fri, March 14th, 2025 at 12:10 am", DATE_ORDER_UNKNOWN, "2025-03-14T00:10:00Z"},
        {"2025-03-14 12:30\u202fPM", DATE_ORDER_UNKNOWN, "2025-03-14T12:30:00Z"},
        {"1741944413", DATE_ORDER_UNKNOWN, "2025-03-14T09:26:53Z"},
        {"1741944413999", DATE_ORDER_UNKNOWN, "2025-03-14T09:26:53Z"},
        {"45678.75", DATE_ORDER_UNKNOWN, "2025-01-21T18:00:00Z"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        Stamp stamp;
        assert_case(stamp_parse(CASES[i].text, CASES[i].order, &stamp) == STAMP_OK, CASES[i].text);
        assert_case(stamp.wall - stamp.offset == iso(CASES[i].expected), CASES[i].text);
    }
}

TEST(bad_and_unclear_stamps_are_refused) {
    static const char *const CASES[] = {"",
                                        "soon",
                                        "2025-02-29",
                                        "2025-13-01",
                                        "2025-03-14 24:01",
                                        "2025-03-14 10:60",
                                        "2025-03-14 1",
                                        "2025-03-14 10:3",
                                        "2025-03-14 13:00 PM",
                                        "2025-03-14 10:00 EST",
                                        "2025-03-14 10:00+25:00",
                                        "2025-03",
                                        "10:30",
                                        "42"};
    Stamp stamp;
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        assert_case(stamp_parse(CASES[i], DATE_ORDER_DMY, &stamp) == STAMP_INVALID, CASES[i]);
    }
    assert_int_equal(stamp_parse("01/02/2025", DATE_ORDER_UNKNOWN, &stamp), STAMP_AMBIGUOUS);
    assert_int_equal(stamp_parse("13/02/2025", DATE_ORDER_MDY, &stamp), STAMP_INVALID);
}

TEST(zones_agree_with_the_c_library) {
    static const char *const NAMES[] = {"Europe/Berlin",       "Europe/Dublin",
                                        "America/Sao_Paulo",   "Asia/Kathmandu",
                                        "Australia/Lord_Howe", "Pacific/Apia"};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        g_autoptr(Zone) zone = zone_new(NAMES[i], NULL);
        assert_int_equal(setenv("TZ", NAMES[i], 1), 0);
        tzset();
        for (time_t time = 10 * YEAR; time < 75 * YEAR; time += 3 * DAY + 3601) {
            struct tm parts;
            char expected[32];
            assert_true(strftime(expected, sizeof expected, "%F %T", localtime_r(&time, &parts)));
            assert_string_equal(zone_format(zone, time, TIME_SECOND).text, expected);
            const Readings readings = zone_resolve(zone, zone_wall(zone, time));
            assert_case(readings.earlier == time || readings.later == time, expected);
        }
    }
}

TEST(only_iana_zones_are_taken) {
    static const char *const NAMES[] = {"UTC+2", "XYZ3", "", "Europe", "localtime", "/etc/passwd"};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        assert_case(zone_new(NAMES[i], NULL) == NULL, NAMES[i]);
    }
}

TEST(periods_are_whole_local_days) {
    static const char *const CASES[][3] = {
        {"2024", "2024-01-01T00:00:00+01", "2025-01-01T00:00:00+01"},
        {"2025-Q2", "2025-04-01T00:00:00+02", "2025-07-01T00:00:00+02"},
        {"2025-03", "2025-03-01T00:00:00+01", "2025-04-01T00:00:00+02"},
        {"2025-03-30", "2025-03-30T00:00:00+01", "2025-03-31T00:00:00+02"},
        {"yesterday", "2026-01-14T00:00:00+01", "2026-01-15T00:00:00+01"},
        {"last-week", "2026-01-05T00:00:00+01", "2026-01-12T00:00:00+01"},
        {"last-month", "2025-12-01T00:00:00+01", "2026-01-01T00:00:00+01"},
        {"last-quarter", "2025-10-01T00:00:00+02", "2026-01-01T00:00:00+01"},
        {"this-year", "2026-01-01T00:00:00+01", "2027-01-01T00:00:00+01"},
        {"last-30d", "2025-12-16T00:00:00+01", "2026-01-15T00:00:00+01"},
    };
    g_autoptr(Zone) zone = zone_new("Europe/Berlin", NULL);
    const Instant now = iso("2026-01-15T00:30:00+01");
    Span period;
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        assert_case(period_parse(CASES[i][0], zone, now, &period, NULL), CASES[i][0]);
        assert_case(period.start == iso(CASES[i][1]) && period.end == iso(CASES[i][2]),
                    CASES[i][0]);
    }
    assert_false(period_parse("2025-13", zone, now, &period, NULL));
    assert_false(period_parse("last-30", zone, now, &period, NULL));
}

TEST(a_profile_is_integrated_in_local_hours) {
    g_autoptr(Zone) zone = zone_new("Europe/Berlin", NULL);
    WeekProfile profile = {{0}};
    profile.hours[6 * HOURS_PER_DAY + 1] = 1;
    profile.hours[6 * HOURS_PER_DAY + 2] = 10;
    profile.hours[6 * HOURS_PER_DAY + 3] = 100;
    const Span autumn = {iso("2025-10-26T01:30:00+02"), iso("2025-10-26T03:15:00+01")};
    const Span spring = {iso("2025-03-30T01:30:00+01"), iso("2025-03-30T03:15:00+02")};
    assert_close(week_profile_integrate(&profile, zone, autumn), 0.5 + 20 + 25, 1e-12);
    assert_close(week_profile_integrate(&profile, zone, spring), 0.5 + 25, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stamps_are_read_in_every_form),
        cmocka_unit_test(bad_and_unclear_stamps_are_refused),
        cmocka_unit_test(zones_agree_with_the_c_library),
        cmocka_unit_test(only_iana_zones_are_taken),
        cmocka_unit_test(periods_are_whole_local_days),
        cmocka_unit_test(a_profile_is_integrated_in_local_hours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
