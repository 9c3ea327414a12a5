/* Which column plays which role. */
#pragma once

#include "core/notice.h"
#include "core/unit.h"
#include "ingest/layout/known_systems.h"
#include "ingest/settings/settings.h"
#include "ingest/table/row.h"

/* One column, or two that are joined with a space, such as a date and a time of day. */
typedef struct {
    size_t count;
    size_t parts[2];
    bool has_hour_part; /* the second may hold a bare hour, such as 7 */
    bool has_offset;    /* its header says UTC, or UTC+1 */
    Seconds offset;
} Column;

/* A traffic column that holds a metric. */
typedef struct {
    size_t index;
    const Unit *unit; /* as the row of units or else the first cell gives it; may be NULL */
    bool is_found;    /* and not mapped */
    int64_t numbers;  /* of the cells that were surveyed */
    int64_t others;   /* that are not empty either */
} ValueColumn;

typedef struct {
    const Row *header;
    Column roles[ROLE_COUNT];
    GArray *values; /* of ValueColumn */
    bool are_values_mapped;
    GArray *aliases;      /* of size_t */
    const Layout *layout; /* NULL if the headers are of no known export */
} Columns;

void columns_clear(Columns *columns);

static inline bool columns_have(const Columns *columns, Role role) {
    return columns->roles[role].count > 0;
}

static inline ValueColumn *columns_value(const Columns *columns, size_t index) {
    return &g_array_index(columns->values, ValueColumn, index);
}

/* Finds the one column that an option such as "--only" names, or fails and lists the headers. */
MUST_CHECK bool columns_find(const Row *header, const char *name, const char *option,
                             size_t *column, GError **error);

MUST_CHECK bool columns_fail_to_find(const Row *header, const char *name, const char *option,
                                     GError **error);

/* What an option must say to name this column: its header, or #3 where that would find another. */
char *columns_name(const Row *header, size_t column);

bool columns_use(const Columns *columns, size_t column);

/* The role's header; of its first column, where it joins two. */
const char *columns_header(const Columns *columns, Role role);

/* The role's text in a row: empty without such a column, and in `joined` where it joins two. */
const char *columns_text(const Columns *columns, Role role, const Row *row, GString *joined);

/* Fails with a message that lists the headers and names the option. */
MUST_CHECK bool columns_require(const Columns *columns, RecordKind kind, Role role, GError **error);
