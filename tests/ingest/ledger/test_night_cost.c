/* A night costs what is new in it. This guards the plan of every statement that a night runs: the
 * steps that SQLite takes for it may not grow with what is stored. */
#include "core/instant.h"
#include "db/query.h"
#include "ingest/ingest.h"
#include "tests/check.h"

#include <glib/gstdio.h>

enum { SHORT_HISTORY = 10, LONG_HISTORY = 10 + 14 * 7, ROWS_A_DAY = 24, SPARE_STEPS = 50 };
#define FIRST_DAY (55 * YEAR)

typedef struct {
    const char *header;
    void (*add_row)(GString *text, Instant time, int night);
    RecordKind kind;
    bool has_one_path;
} Export;

static void add_ticket(GString *text, Instant time, int night) {
    const bool is_open = time >= FIRST_DAY + night * DAY + 20 * HOUR || time == FIRST_DAY;
    g_autofree char *end = is_open ? g_strdup("") : g_strdup_printf("%" G_GINT64_FORMAT, time + 60);
    g_string_append_printf(text, "\nT%" G_GINT64_FORMAT ",S%d,%" G_GINT64_FORMAT ",%s", time,
                           (int)(time / HOUR % 2), time, end);
    if (time % DAY == FIRST_DAY % DAY) {
        g_string_append_printf(text, "\nbad %" G_GINT64_FORMAT ",S0,never,", time);
    }
}

/* The first down never ends. */
static void add_event(GString *text, Instant time, G_GNUC_UNUSED int night) {
    g_string_append_printf(text, "\n%" G_GINT64_FORMAT ",A,%" G_GINT64_FORMAT ",%s,%s", time,
                           time / (2 * HOUR), time == FIRST_DAY ? "fan" : "power",
                           time / HOUR % 2 == 0 || time < FIRST_DAY + DAY ? "down" : "up");
}

/* A day's last value is corrected on the next night. */
static void add_sample(GString *text, Instant time, int night) {
    g_string_append_printf(text, "\n%" G_GINT64_FORMAT ",A,%d", time,
                           time == FIRST_DAY + night * DAY + 23 * HOUR ? 1 : 2);
}

/* Each export has two days, and does not end its last line. */
static void load_night(Db *db, const char *folder, const Export *export, int night) {
    g_autoptr(GString) text = g_string_new(export->header);
    if (export->has_one_path) {
        export->add_row(text, FIRST_DAY, night);
    }
    for (int hour = MAX(night - 1, 0) * ROWS_A_DAY; hour < (night + 1) * ROWS_A_DAY; hour++) {
        export->add_row(text, FIRST_DAY + hour * HOUR, night);
    }
    g_autofree char *path = g_strdup_printf("%s/%d.csv", folder, export->has_one_path ? 0 : night);
    assert_true(g_file_set_contents_full(path, text->str, -1, 0, 0600, NULL));
    g_autoptr(IngestSettings) settings = ingest_settings_new("", zone_new("UTC", NULL), 57 * YEAR);
    settings->max_reject_share = 0.5;
    g_autoptr(SourceFile) file = source_file_new(path);
    g_autoptr(Notices) notices = notices_new();
    g_autoptr(GError) error = NULL;
    FileOutcome outcome = FILE_UNDONE;
    if (!ingest_if_new(db, settings, export->kind, file, &(ImportId){0}, &outcome,
                       &(IngestCounts){0}, notices, &error)) {
        fail_msg("%s", error->message);
    }
    assert_int_equal(outcome, FILE_LOADED);
    assert_int_equal(g_remove(path), 0);
}

/* The steps of each statement since this was last called, by its SQL. */
static GHashTable *take_steps(Db *db) {
    GHashTable *steps = g_hash_table_new(NULL, NULL);
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, db->statements);
    for (gpointer sql = NULL, statement = NULL;
         g_hash_table_iter_next(&iterator, &sql, &statement);) {
        g_hash_table_insert(
            steps, sql,
            GINT_TO_POINTER(sqlite3_stmt_status(statement, SQLITE_STMTSTATUS_VM_STEP, true)));
    }
    return steps;
}

static void assert_nights_cost_alike(Export export) {
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autoptr(Db) db = db_open(":memory:", DB_CREATE_IF_MISSING, NULL);
    g_autoptr(GHashTable) early = NULL;
    g_autoptr(GHashTable) late = NULL;
    for (int night = 0; night <= LONG_HISTORY; night++) {
        load_night(db, folder, &export, night);
        g_clear_pointer(&late, g_hash_table_unref);
        late = take_steps(db);
        early = night == SHORT_HISTORY ? g_hash_table_ref(late) : early;
    }
    assert_int_equal(g_rmdir(folder), 0);
    /* A path's earlier imports are looked through, but not their rows. */
    const int spare = SPARE_STEPS * (export.has_one_path ? LONG_HISTORY : 1);
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, late);
    int all = 0;
    for (gpointer sql = NULL, steps = NULL; g_hash_table_iter_next(&iterator, &sql, &steps);) {
        const int before = GPOINTER_TO_INT(g_hash_table_lookup(early, sql));
        if (GPOINTER_TO_INT(steps) > before + before / 10 + spare) {
            fail_msg("%d steps, then %d: %s", before, GPOINTER_TO_INT(steps), (const char *)sql);
        }
        all += GPOINTER_TO_INT(steps);
    }
    assert_true(all > ROWS_A_DAY);
}

TEST(of_tickets) {
    assert_nights_cost_alike((Export){"id,site,start,end", add_ticket, KIND_TICKETS, false});
}

TEST(of_tickets_in_one_rolling_file) {
    assert_nights_cost_alike((Export){"id,site,start,end", add_ticket, KIND_TICKETS, true});
}

TEST(of_a_log) {
    assert_nights_cost_alike((Export){"time,site,id,cause,state", add_event, KIND_TICKETS, false});
}

TEST(of_traffic) {
    assert_nights_cost_alike((Export){"time,site,gb", add_sample, KIND_TRAFFIC, false});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(of_tickets),
        cmocka_unit_test(of_tickets_in_one_rolling_file),
        cmocka_unit_test(of_a_log),
        cmocka_unit_test(of_traffic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
