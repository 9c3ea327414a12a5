/* Which column plays which role. */
#pragma once

#include "core/notice.h"
#include "core/unit.h"
#include "ingest/layout/known_systems.h"
#include "ingest/settings/settings.h"
#include "ingest/table/row.h"

/* Year, month, day, hour, minute and second. */
enum { MOST_PARTS = 6 };

typedef enum {
    CLOCK_AS_TEXT,
    CLOCK_AS_HOUR, /* 7, with the minutes in the next part if there is one */
    CLOCK_AS_HHMM,
    CLOCK_AS_HHMMSS,
    CLOCK_DOTTED,  /* 7.3 for 07:30, as a spreadsheet keeps it */
    CLOCK_IN_DATE, /* YYYYMMDDHH */
} ClockForm;

/* One column, or several that are joined, such as a date and a time of day. */
typedef struct {
    size_t count;
    size_t parts[MOST_PARTS];
    size_t date_parts; /* of a time: 1, 3 for year, month and day, or 0 for a bare time of day */
    ClockForm form;
    bool has_offset; /* its header says UTC, or UTC+1 */
    Seconds offset;
} Column;

/* How a role came by its column, or why it has none. */
typedef struct {
    char *reason;
    char *doubt; /* a warning; may be NULL */
    Severity severity;
    GPtrArray *options; /* that would settle it; NULL unless the user must */
} Choice;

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
    RecordKind kind;
    Column roles[ROLE_COUNT];
    Choice choices[ROLE_COUNT];
    double duration_unit; /* the seconds in a bare number of the duration; 0 if not known */
    bool rests_on_cells;  /* no header or option named some column that it needs */
    bool may_hide_states; /* its rows abut like periods of up and down, but no column says which */
    bool may_hide_site;   /* it has none, but some column could be it */
    GArray *marks;        /* of size_t: the labels of tickets */
    GArray *values;       /* of ValueColumn */
    bool are_values_mapped;
    GArray *aliases;      /* of size_t */
    const Layout *layout; /* NULL if the headers are of no known export */
} Columns;

/* Whether its text is that of one cell, as it stands. */
static inline bool column_is_plain(const Column *column) {
    return column->count <= 1 && column->form == CLOCK_AS_TEXT;
}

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
char *columns_list_headers(const Row *header);

/* What an option must say to name this column: its header, or #3 where that would find another. */
char *columns_name(const Row *header, size_t column);

/* The same for joined columns, with + between them; and back. */
char *column_name(const Row *header, const Column *column);
MUST_CHECK bool column_from_name(const Row *header, const char *name, Column *column);

bool column_has(const Column *column, size_t part);
bool column_equals(const Column *a, const Column *b);

/* Whether the start and the end of an outage share a cell, as in 09:00 - 11:00. */
bool columns_share_range(const Columns *columns);

/* A length in several columns as one text, each part in the unit of its header. */
const char *column_join_length(const Row *header, const Column *column, const char *const *cells,
                               GString *joined);

bool columns_use(const Columns *columns, size_t column);

/* The same for every column. */
bool *columns_list_used(const Columns *columns);

/* A time as one text, from the cells of its parts. It may stand in `joined`. */
const char *column_join_time(const Column *column, const char *const *cells, GString *joined);

/* The role's header; of its first column, where it joins several. */
const char *columns_header(const Columns *columns, Role role);

/* The role's text in a row: empty without such a column, and in `joined` where it joins several. */
const char *columns_text(const Columns *columns, Role role, const Row *row, GString *joined);
