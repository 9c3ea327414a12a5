#include "db/block.h"
#include "db/imports.h"
#include "db/series.h"
#include "db/sites.h"
#include "db/traffic.h"
#include "ingest/traffic/sample_buffer.h"
#include "tests/check.h"

enum { SLOTS = 2000, STEP = 1237 };
#define START (55 * YEAR)

static SeriesId make_series(Db *db) {
    Metric metric = {"gb", METRIC_VOLUME, "GB"};
    SiteId site = 0;
    MetricId metric_id = 0;
    SeriesId series = 0;
    assert_true(db_site_intern(db, "A", &site, NULL) &&
                db_metric_intern(db, &metric, 0, NULL, &metric_id, NULL) &&
                db_series_intern(db, site, "", metric_id, &series, NULL));
    return series;
}

static ImportId load_random(Db *db, SeriesId series, GRand *random, double values[SLOTS]) {
    Import import = {0, KIND_TRAFFIC, "", "-", "", "", .span = {START, START + WEEK * 5}};
    g_autoptr(Notices) none = notices_new();
    assert_true(db_import_begin(db, &import, NULL));
    g_autoptr(SampleBuffer) buffer = sample_buffer_new(db, import.id, 97 * sizeof(Sample));
    for (int i = 0; i < SLOTS; i++) {
        const int slot = g_rand_int_range(random, 0, SLOTS);
        values[slot] = 1 + g_rand_double(random);
        SampleQueue *queue = sample_buffer_queue(buffer, &(SampleTarget){series, NULL}, 1, NULL);
        assert_true(
            sample_buffer_add(buffer, queue, START + (Seconds)slot * STEP, &values[slot], NULL));
    }
    assert_true(sample_buffer_flush(buffer, NULL) && db_import_finish(db, &import, none, NULL));
    return import.id;
}

static void assert_stored(Db *db, SeriesId series, const double expected[SLOTS]) {
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    assert_true(db_traffic_read(db, series, SPAN_ALL, samples, NULL));
    guint next = 0;
    for (int slot = 0; slot < SLOTS; slot++) {
        if (expected[slot] != 0) {
            assert_true(next < samples->len);
            const Sample sample = g_array_index(samples, Sample, next++);
            assert_true(sample.time == START + (Seconds)slot * STEP &&
                        sample.value == expected[slot]);
        }
    }
    assert_int_equal(next, samples->len);
}

TEST(blocks_hold_what_a_plain_array_would) {
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(Db) db = db_open(":memory:", DB_CREATE_IF_MISSING, NULL);
    const SeriesId series = make_series(db);
    double first[SLOTS] = {0};
    double second[SLOTS] = {0};
    double both[SLOTS];
    const ImportId first_import = load_random(db, series, random, first);
    assert_stored(db, series, first);
    const ImportId second_import = load_random(db, series, random, second);
    for (int slot = 0; slot < SLOTS; slot++) {
        both[slot] = second[slot] != 0 ? second[slot] : first[slot];
    }
    assert_stored(db, series, both);
    double third[SLOTS] = {0};
    double rest[SLOTS];
    const ImportId third_import = load_random(db, series, random, third);
    assert_true(db_traffic_remove_import(db, second_import, NULL));
    for (int slot = 0; slot < SLOTS; slot++) {
        rest[slot] = third[slot] != 0 ? third[slot] : first[slot];
    }
    assert_stored(db, series, rest);
    assert_true(db_traffic_remove_import(db, third_import, NULL));
    assert_stored(db, series, first);
    assert_true(db_traffic_remove_import(db, first_import, NULL));
    assert_stored(db, series, (double[SLOTS]){0});
}

TEST(the_documented_bytes_decode_and_damaged_ones_do_not) {
    static const uint8_t RUNS[] = {60, 0, 0, 0, 0x10, 0x0e, 0, 0, 2, 0, 0, 0, 7, 0, 0, 0};
    static const uint8_t DOUBLES[] = {0, 0, 0, 0, 0, 0, 0xf8, 0x3f, 0, 0, 0, 0, 0, 0, 0, 0x40};
    g_auto(Block) block = block_new(FIRST_MONDAY);
    assert_true(block_decode(FIRST_MONDAY, (Blob){RUNS, 16}, (Blob){DOUBLES, 16}, block.samples,
                             block.imports));
    assert_int_equal(g_array_index(block.samples, Sample, 1).time, FIRST_MONDAY + 3660);
    assert_close(g_array_index(block.samples, Sample, 0).value, 1.5, 0);
    assert_int_equal(g_array_index(block.imports, uint32_t, 1), 7);
    assert_false(block_decode(0, (Blob){RUNS, 16}, (Blob){DOUBLES, 8}, block.samples, NULL));
    assert_false(block_decode(0, (Blob){RUNS, 15}, (Blob){DOUBLES, 16}, block.samples, NULL));
    assert_false(block_decode(0, (Blob){RUNS, 0}, (Blob){DOUBLES, 16}, block.samples, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_hold_what_a_plain_array_would),
        cmocka_unit_test(the_documented_bytes_decode_and_damaged_ones_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
