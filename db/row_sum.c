#include "db/row_sum.h"

#include "db/query.h"

#include <libdeflate.h>
#include <string.h>

/* A CRC is far quicker on one long piece than on many short ones. */
enum { BUFFER_BYTES = 1 << 14, HEAD_BYTES = 1 + sizeof(int64_t) };

typedef struct {
    uint32_t crc;
    size_t used;
    uint8_t buffer[BUFFER_BYTES];
} Sum;

static void flush(Sum *sum) {
    sum->crc = libdeflate_crc32(sum->crc, sum->buffer, sum->used);
    sum->used = 0;
}

/* A byte for the type, eight for the number or the length, and then any text. */
static void add_value(Sum *sum, sqlite3_value *value) {
    const int type = sqlite3_value_type(value);
    size_t size = 0;
    int64_t bits = 0;
    if (type == SQLITE_INTEGER) {
        bits = sqlite3_value_int64(value);
    } else if (type == SQLITE_FLOAT) {
        const double real = sqlite3_value_double(value);
        memcpy(&bits, &real, sizeof bits);
    } else if (type != SQLITE_NULL) {
        bits = sqlite3_value_bytes(value);
        size = (size_t)bits;
    }
    if (sum->used + HEAD_BYTES + size > BUFFER_BYTES) {
        flush(sum);
    }
    bits = GINT64_TO_LE(bits);
    sum->buffer[sum->used] = (uint8_t)type;
    memcpy(sum->buffer + sum->used + 1, &bits, sizeof bits);
    sum->used += HEAD_BYTES;
    const uint8_t *bytes = size > 0 ? sqlite3_value_blob(value) : NULL;
    if (bytes != NULL && sum->used + size > BUFFER_BYTES) {
        flush(sum);
        sum->crc = libdeflate_crc32(sum->crc, bytes, size);
    } else if (bytes != NULL) {
        memcpy(sum->buffer + sum->used, bytes, size);
        sum->used += size;
    }
}

static void add_row(sqlite3_context *context, int count, sqlite3_value **values) {
    Sum *sum = sqlite3_aggregate_context(context, sizeof(Sum));
    if (sum == NULL) {
        sqlite3_result_error_nomem(context);
        return;
    }
    for (int i = 0; i < count; i++) {
        add_value(sum, values[i]);
    }
}

static void finish(sqlite3_context *context) {
    Sum *sum = sqlite3_aggregate_context(context, 0);
    if (sum != NULL) {
        flush(sum);
    }
    sqlite3_result_int64(context, sum != NULL ? (int64_t)sum->crc : 0);
}

bool row_sum_define(Db *db, GError **error) {
    return sqlite3_create_function(db->handle, "row_sum", -1, SQLITE_UTF8, NULL, NULL, add_row,
                                   finish) == SQLITE_OK ||
           db_fail(db, error);
}

bool row_sum(Db *db, const char *table, const RowRange *range, int64_t *checksum, GError **error) {
    Query query =
        query_begin(db, "SELECT group_concat(printf('\"%w\"', name)) FROM pragma_table_info(?)");
    bind_text(&query, table);
    g_autofree char *sql = g_strdup_printf(
        "SELECT row_sum(%s) FROM %s NOT INDEXED%s", query_next(&query) ? column_text(&query) : "",
        table, range != NULL ? " WHERE rowid >= ?1 AND rowid < ?1 + ?2" : "");
    if (!query_finish(&query, error)) {
        return false;
    }
    query = query_begin(db, g_intern_string(sql));
    if (range != NULL) {
        bind_int(&query, range->first);
        bind_int(&query, range->count);
    }
    return query_int(&query, checksum, error);
}
