/* A value for a column; for this folder only. */
#pragma once

#include "core/instant.h"

#include <math.h>
#include <sqlite3.h>
#include <string.h>

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Blob;

typedef struct {
    int type;      /* SQLITE_INTEGER and so on */
    uint32_t size; /* of a text or a blob */
    union {
        int64_t integer;
        double real;
        const char *bytes;
    };
} SqlValue;

#define SQL_NULL ((SqlValue){.type = SQLITE_NULL})

static inline SqlValue sql_int(int64_t integer) {
    return (SqlValue){SQLITE_INTEGER, .integer = integer};
}

/* The two endless instants are NULL, and so is NaN. */
static inline SqlValue sql_time(Instant time) {
    return time == INSTANT_DAWN || time == INSTANT_FOREVER ? SQL_NULL : sql_int(time);
}

static inline SqlValue sql_real(double real) {
    return isnan(real) ? SQL_NULL : (SqlValue){SQLITE_FLOAT, .real = real};
}

static inline SqlValue sql_text(const char *text) {
    return (SqlValue){SQLITE_TEXT, text[0] != '\0' ? (uint32_t)strlen(text) : 0, .bytes = text};
}

static inline SqlValue sql_blob(Blob blob) {
    return (SqlValue){SQLITE_BLOB, (uint32_t)blob.size, .bytes = (const char *)blob.bytes};
}

/* Text and blobs are not copied. */
static inline int sql_bind(sqlite3_stmt *statement, int place, SqlValue value) {
    switch (value.type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, place, value.integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, place, value.real);
    case SQLITE_TEXT:
        return sqlite3_bind_text(statement, place, value.bytes, (int)value.size, SQLITE_STATIC);
    case SQLITE_BLOB:
        return sqlite3_bind_blob(statement, place, value.bytes, (int)value.size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, place);
    }
}
