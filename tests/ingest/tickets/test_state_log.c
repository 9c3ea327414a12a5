/* How a log's events pair, and that pairing only what is new gives what pairing all would. */
#include "db/imports.h"
#include "db/query.h"
#include "db/sites.h"
#include "ingest/tickets/state_log.h"
#include "tests/check.h"

/* An event is "TIME,STATE,CAUSE,ID,CELL", with the state's first letter; the rest may be left out.
 */
static ImportId load(Db *db, const char *events) {
    g_autofree char *fingerprint = g_strdup_printf("%u", g_str_hash(events));
    Import import = {0, KIND_TICKETS, "", "-", fingerprint, "", .loaded_at = YEAR};
    SiteId site = 0;
    assert_true(db_import_begin(db, &import, NULL) && db_site_intern(db, "A", &site, NULL));
    g_auto(GStrv) rows = g_strsplit(events, " ", 0);
    for (char **row = rows; *row != NULL && **row != '\0'; row++) {
        g_autofree char *padded = g_strconcat(*row, ",,,", NULL);
        g_auto(GStrv) cells = g_strsplit(padded, ",", 0);
        const StateEvent event = {.ticket = {.import = import.id,
                                             .site = site,
                                             .span.start = g_ascii_strtoll(cells[0], NULL, 10),
                                             .source = "",
                                             .id = cells[3],
                                             .type = "",
                                             .cause = cells[2],
                                             .severity = "",
                                             .cell = cells[4],
                                             .excuse = "storm",
                                             .details = "{}",
                                             .depth = 0.5},
                                  .state = cells[1][0] == 'd'   ? STATE_DOWN
                                           : cells[1][0] == 'u' ? STATE_UP
                                                                : STATE_PAUSED};
        assert_true(db_event_add(db, &event, NULL));
    }
    assert_true(state_log_pair(db, import.id, &(PairCounts){0}, NULL));
    return import.id;
}

static char *pairs(Db *db) {
    Query query = query_begin(
        db, "SELECT group_concat(pair, ' ') FROM (SELECT start_time || '-' || ifnull(end_time, '')"
            " || iif(paused, 'paused', cause) || cell AS pair FROM ticket_rows"
            " WHERE current AND (depth, excuse, details) = (0.5, 'storm', '{}')"
            " ORDER BY start_time, 1)");
    assert_true(query_next(&query));
    char *text = g_strdup(column_text(&query));
    assert_true(query_finish(&query, NULL));
    return text;
}

static Db *db_new(void) {
    return db_open(":memory:", DB_CREATE_IF_MISSING, NULL);
}

TEST(events_pair_by_id_cause_and_cell) {
    static const char *const CASES[][2] = {
        {"0,d,power 1,d,link 2,u,link 20,u,power", "0-20power 1-2link"},
        {"0,d,power 0,d,link 2,u,link 2,u,link", "0-2link 0-power"},
        {"0,d,power 1,d,link 2,u", "0-2power 1-2link"},
        {"0,d,power 1,d,link 2,u,recovered", "0-2power 1-2link"},
        {"0,d 1,d,power 2,u,power", "0-2 1-2power"},
        {"0,u,power 1,d,link 2,u,power 3,u,link 4,d,power", "1-3link 4-power"},
        {"0,d,unknown,7 1,d,power,8 2,u,power,7 3,u,,8", "0-2unknown 1-3power"},
        {"0,d,,,X 1,d,,,Y 2,u,,,X 3,d,,,X 4,u", "0-2X 1-4Y 3-4X"},
        {"0,u 10,d 11,p 12,p 50,u", "10-11 11-50paused"},
        {"0,d,,7 1,p 5,d,power 6,u,,7 7,p", "0-1 1-5paused 5-7power 7-paused"},
        {"0,d,,,X 0,d,,,Y 1,p,,,X 2,u,,,Y 3,u", "0-1X 0-2Y 1-3pausedX"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Db) db = db_new();
        load(db, CASES[i][0]);
        g_autofree char *found = pairs(db);
        assert_string_equal(found, CASES[i][1]);
    }
}

TEST(the_newer_export_corrects_a_down_in_either_order) {
    static const char *const FILES[] = {"0,d,unknown", "0,d,power 5,u,power"};
    for (size_t first = 0; first < 2; first++) {
        g_autoptr(Db) db = db_new();
        load(db, FILES[first]);
        load(db, FILES[1 - first]);
        g_autofree char *found = pairs(db);
        assert_string_equal(found, "0-5power");
    }
}

enum { FILES = 5, EVENTS = 24 };

/* Each event goes to a file, and some to two. Those of one second stay together. */
static void deal(GRand *chance, GString *files[FILES]) {
    static const char *const STATES[] = {"d", "d", "d", "u", "u", "u", "p"};
    static const char *const CAUSES[] = {"", "", "power", "link", "ok", "fan"};
    static const char *const IDS[] = {"", "", "", "1", "2", "3", "4"};
    static const char *const CELLS[] = {"", "", "", "X", "Y"};
#define ANY(words) words[g_rand_int_range(chance, 0, G_N_ELEMENTS(words))]
    for (int i = 0, time = 0, file = 0, copy = 0; i < EVENTS; i++) {
        if (g_rand_int_range(chance, 0, 4) > 0) {
            time++;
            file = g_rand_int_range(chance, 0, FILES);
            copy = g_rand_boolean(chance) ? file : g_rand_int_range(chance, 0, FILES);
        }
        g_autofree char *event = g_strdup_printf("%d,%s,%s,%s,%s ", time, ANY(STATES), ANY(CAUSES),
                                                 ANY(IDS), ANY(CELLS));
        g_string_append(files[file], event);
        g_string_append(files[copy], event);
    }
}

static void assert_as_one_file(Db *db, GString *const files[FILES], int left_out) {
    g_autoptr(GString) all = g_string_new(NULL);
    for (int i = 0; i < FILES; i++) {
        g_string_append(all, i != left_out ? files[i]->str : "");
    }
    g_autoptr(Db) twin = db_new();
    load(twin, all->str);
    g_autofree char *expected = pairs(twin);
    g_autofree char *found = pairs(db);
    assert_string_equal(found, expected);
}

TEST(any_cut_into_files_pairs_as_the_whole_does_also_after_an_undo) {
    g_autoptr(GRand) chance = g_rand_new_with_seed(12);
    for (int round = 0; round < 60; round++) {
        GString *files[FILES];
        ImportId imports[FILES];
        for (int i = 0; i < FILES; i++) {
            files[i] = g_string_new(NULL);
        }
        deal(chance, files);
        g_autoptr(Db) db = db_new();
        for (int i = 0; i < FILES; i++) {
            imports[i] = load(db, files[i]->str);
        }
        assert_as_one_file(db, files, -1);
        assert_true(state_log_remove_import(db, imports[round % FILES], NULL));
        assert_as_one_file(db, files, round % FILES);
        for (int i = 0; i < FILES; i++) {
            g_string_free(files[i], TRUE);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_pair_by_id_cause_and_cell),
        cmocka_unit_test(the_newer_export_corrects_a_down_in_either_order),
        cmocka_unit_test(any_cut_into_files_pairs_as_the_whole_does_also_after_an_undo),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
