/* A fit reads each site's windows in turn, so one reading must not pass over those of all sites. */
#include "db/maintenance.h"
#include "db/query.h"
#include "tests/check.h"

static void test_a_site_s_windows_are_found_by_the_index(G_GNUC_UNUSED void **state) {
    g_autoptr(Db) db = db_open(":memory:", DB_CREATE_IF_MISSING, NULL);
    assert_non_null(db);
    assert_true(db_execute(db,
                           "PRAGMA foreign_keys = OFF; INSERT INTO site_aliases VALUES (3, 2, 1);"
                           "INSERT INTO maintenance (site_id, start_time, end_time, import_id)"
                           " VALUES (1, 0, 10, 1), (2, 20, 30, 1), (3, 40, 50, 1), (4, 60, 70, 1)",
                           NULL));
    g_autoptr(SpanSet) windows = span_set_new();
    assert_true(db_maintenance_read(db, 2, 0, windows, NULL));
    assert_int_equal(windows->len, 2);
    for (sqlite3_stmt *statement = NULL;
         (statement = sqlite3_next_stmt(db->handle, statement)) != NULL;) {
        if (strstr(sqlite3_sql(statement), "FROM maintenance") != NULL) {
            assert_int_equal(sqlite3_stmt_status(statement, SQLITE_STMTSTATUS_FULLSCAN_STEP, 0), 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_site_s_windows_are_found_by_the_index)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
