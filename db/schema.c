#include "db/schema.h"

#include "db/block_store.h"
#include "db/checksums.h"
#include "db/query.h"
#include "db/transaction.h"

/* "OUTS" */
enum { APPLICATION_ID = 0x4f555453 };

/* The build embeds the .sql files of each format_N folder. */
extern const char EMBEDDED_FORMAT_1[];
extern const char EMBEDDED_FORMAT_2[];

/* A released step never changes; add another. */
static const char *const MIGRATIONS[] = {EMBEDDED_FORMAT_1, EMBEDDED_FORMAT_2};

static bool read_format(Db *db, int64_t newest, int64_t *format, GError **error) {
    Query query =
        query_begin(db, "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)"
                        " FROM pragma_application_id, pragma_user_version");
    int64_t application = 0;
    bool has_tables = false;
    if (query_next(&query)) {
        application = column_int(&query);
        *format = column_int(&query);
        has_tables = column_flag(&query);
    }
    const bool is_other_file = query.status == SQLITE_NOTADB;
    if (!query_finish(&query, is_other_file ? NULL : error) && !is_other_file) {
        return false;
    }
    const bool is_blank = application == 0 && *format == 0 && !has_tables;
    if (is_other_file || *format < 0 || (application != APPLICATION_ID && !is_blank)) {
        return error_set(
            error, ERROR_DATABASE,
            "%s: not an outscore database, and left as it is; name another with --db, or if "
            "it was one, restore a backup",
            db->path);
    }
    if (*format > newest) {
        return error_set(error, ERROR_DATABASE,
                         "%s: written by a newer outscore (format %d, where this one reads %d); "
                         "upgrade outscore",
                         db->path, (int)*format, (int)newest);
    }
    return true;
}

int64_t schema_current_format(void) {
    return G_N_ELEMENTS(MIGRATIONS);
}

bool schema_read_format(Db *db, int64_t *format, GError **error) {
    return read_format(db, schema_current_format(), format, error);
}

bool schema_migrate(Db *db, const char *const *steps, int64_t count, GError **error) {
    int64_t format = 0;
    if (!read_format(db, count, &format, error)) {
        return false;
    }
    if (format == count) {
        return true;
    }
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    /* Another process may have migrated while this one waited for the lock. */
    if (transaction == NULL || !read_format(db, count, &format, error) ||
        !blocks_define_checksum(db, error) || (format > 0 && !checksums_suspend(db, error))) {
        return false;
    }
    const bool holds_data = format > 0;
    for (; format < count; format++) {
        if (!db_execute(db, steps[format], error)) {
            return false;
        }
    }
    if (holds_data && !(checksums_discard(db, error) && checksums_renew(db, error))) {
        return false;
    }
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             APPLICATION_ID, (int)count);
    return db_execute(db, stamp, error) && db_commit(transaction, error);
}

bool schema_prepare(Db *db, GError **error) {
    return schema_migrate(db, MIGRATIONS, schema_current_format(), error);
}
