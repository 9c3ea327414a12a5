#include "db/database.h"
#include "db/query.h"
#include "db/schema.h"
#include "tests/check.h"

static int64_t ask(Db *db, const char *sql) {
    Query query = query_begin(db, sql);
    int64_t value = 0;
    assert_true(query_int(&query, &value, NULL));
    return value;
}

TEST(a_migration_happens_whole_or_not_at_all) {
    static const char COUNT[] = "SELECT count(*) FROM sqlite_master WHERE name = 'later'";
    g_autoptr(Db) db = db_open(":memory:", DB_CREATE_IF_MISSING, NULL);
    const int64_t format = ask(db, "PRAGMA user_version");
    g_autofree const char **steps = g_new0(const char *, (size_t)format + 2);
    steps[format] = "CREATE TABLE later (x)";
    steps[format + 1] = "INSERT INTO nowhere VALUES (1)";
    assert_false(schema_migrate(db, steps, format + 2, NULL));
    assert_int_equal(ask(db, COUNT), 0);
    assert_int_equal(ask(db, "SELECT * FROM pragma_user_version"), format);
    assert_true(schema_migrate(db, steps, format + 1, NULL));
    assert_int_equal(ask(db, COUNT), 1);
    assert_int_equal(ask(db, "SELECT * FROM pragma_user_version"), format + 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_migration_happens_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
