#include "db/bulk.h"

enum { ROWS_AT_ONCE = 32, BATCH_VALUES = 6144, BATCH_BYTES = 192 * 1024 };

/* Rows for one statement, with their texts and blobs. */
typedef struct {
    const char *sql;
    size_t width;
    size_t count; /* of values */
    SqlValue values[BATCH_VALUES];
    size_t used;
    char bytes[BATCH_BYTES];
} Batch;

struct Bulk {
    sqlite3 *handle;
    GHashTable *singles; /* statements, by the address of their SQL */
    GHashTable *multiples;
    int status;
    Batch *batch;
};

static void finalize_statement(gpointer statement) {
    (void)sqlite3_finalize(statement);
}

Bulk *bulk_new(sqlite3 *handle) {
    Bulk *bulk = g_new(Bulk, 1);
    *bulk = (Bulk){handle, g_hash_table_new_full(NULL, NULL, NULL, finalize_statement),
                   g_hash_table_new_full(NULL, NULL, NULL, finalize_statement), SQLITE_OK, NULL};
    return bulk;
}

void bulk_free(Bulk *bulk) {
    (void)bulk_finish(bulk);
    g_hash_table_unref(bulk->singles);
    g_hash_table_unref(bulk->multiples);
    g_free(bulk->batch);
    g_free(bulk);
}

static int prepare(Bulk *bulk, const char *sql, size_t width, size_t rows,
                   sqlite3_stmt **statement) {
    GHashTable *known = rows == 1 ? bulk->singles : bulk->multiples;
    if ((*statement = g_hash_table_lookup(known, sql)) != NULL) {
        return SQLITE_OK;
    }
    g_autoptr(GString) text = g_string_new(sql);
    for (size_t i = 0; i < rows * width; i++) {
        g_string_append(text, i == 0 ? " VALUES (?" : i % width == 0 ? "), (?" : ", ?");
    }
    const int status = sqlite3_prepare_v3(bulk->handle, g_string_append(text, ")")->str, -1,
                                          SQLITE_PREPARE_PERSISTENT, statement, NULL);
    g_hash_table_insert(known, (gpointer)sql, *statement);
    return status;
}

static void insert(Bulk *bulk, const char *sql, const SqlValue *values, size_t width, size_t rows) {
    sqlite3_stmt *statement = NULL;
    int status =
        bulk->status == SQLITE_OK ? prepare(bulk, sql, width, rows, &statement) : bulk->status;
    for (size_t i = 0; status == SQLITE_OK && i < rows * width; i++) {
        status = sql_bind(statement, (int)i + 1, values[i]);
    }
    if (status == SQLITE_OK) {
        /* Resetting repeats any failure of the step. */
        (void)sqlite3_step(statement);
        status = sqlite3_reset(statement);
    }
    bulk->status = status;
}

static void empty(Bulk *bulk, Batch *batch) {
    for (size_t done = 0, rows = 0; done < batch->count; done += rows * batch->width) {
        rows = batch->count - done >= ROWS_AT_ONCE * batch->width ? ROWS_AT_ONCE : 1;
        insert(bulk, batch->sql, batch->values + done, batch->width, rows);
    }
    batch->count = 0;
    batch->used = 0;
}

int bulk_add(Bulk *bulk, const char *sql, const SqlValue *values, size_t count) {
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += values[i].size;
    }
    Batch *batch = bulk->batch = bulk->batch != NULL ? bulk->batch : g_new0(Batch, 1);
    /* It ends early where it can end with a full statement. */
    const size_t rows = count > 0 && batch->count > 0 && batch->count % (ROWS_AT_ONCE * count) == 0
                            ? ROWS_AT_ONCE
                            : 1;
    if (sql != batch->sql || batch->count + rows * count > BATCH_VALUES ||
        batch->used + rows * size > BATCH_BYTES) {
        empty(bulk, batch);
    }
    if (size > BATCH_BYTES) {
        insert(bulk, sql, values, count, 1);
        return bulk->status;
    }
    batch->sql = sql;
    batch->width = count;
    for (size_t i = 0; i < count; i++) {
        SqlValue *value = &batch->values[batch->count++];
        *value = values[i];
        if (value->size > 0) {
            value->bytes = memcpy(batch->bytes + batch->used, value->bytes, value->size);
            batch->used += value->size;
        } else if (value->type == SQLITE_TEXT || value->type == SQLITE_BLOB) {
            value->bytes = "";
        }
    }
    return bulk->status;
}

int bulk_finish(Bulk *bulk) {
    if (bulk->batch != NULL) {
        empty(bulk, bulk->batch);
    }
    return bulk->status;
}

void bulk_discard(Bulk *bulk) {
    bulk->status = SQLITE_ABORT;
    (void)bulk_finish(bulk);
    bulk->status = SQLITE_OK;
}
