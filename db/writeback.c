/* Asks for sync_file_range. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "db/database.h"
#include "db/query.h"

#include <fcntl.h>

/* Only a hint: the commit still syncs, and reports what fails. */
void db_start_writeback(Db *db) {
#ifdef SYNC_FILE_RANGE_WRITE
    if (db->descriptor < 0) {
        const char *file = sqlite3_db_filename(db->handle, "main");
        g_autofree char *log = g_strconcat(file, "-wal", NULL);
        const bool has_log = !db->is_new && g_file_test(log, G_FILE_TEST_EXISTS);
        db->descriptor = open(has_log ? log : file, O_RDONLY | O_CLOEXEC);
    }
    if (db->descriptor >= 0) {
        (void)sync_file_range(db->descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
    }
#else
    (void)db;
#endif
}
