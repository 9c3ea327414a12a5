#include "ingest/layout/guess/repeats.h"

#include "ingest/layout/choices.h"

/* The first unused column, other than `except`, whose header fits; else the header's count. */
static size_t find_by_header(const Columns *columns, Role role, size_t except) {
    size_t i = 0;
    while (i < columns->header->count &&
           (i == except || columns_use(columns, i) ||
            role_match(role, columns->header->cells[i]) == ROLE_NO_MATCH)) {
        i++;
    }
    return i;
}

static bool is_named(const Columns *columns, Role role, size_t except) {
    return columns_have(columns, role) ||
           find_by_header(columns, role, except) < columns->header->count;
}

static void take(const Evidence *evidence, Columns *columns, Role role, size_t index) {
    if (!evidence->is_settled[role] && index < columns->header->count) {
        columns_take(columns, role, (Column){1, {index}, .date_parts = 1}, "its header");
    }
}

void repeats_choose(const Evidence *evidence, Columns *columns) {
    take(evidence, columns, ROLE_REPEAT, find_by_header(columns, ROLE_REPEAT, SIZE_MAX));
    const size_t until = find_by_header(columns, ROLE_REPEAT_UNTIL, SIZE_MAX);
    /* In "from, until" it is the window's end. */
    if (columns_have(columns, ROLE_REPEAT) &&
        (is_named(columns, ROLE_END, until) || is_named(columns, ROLE_DURATION, until))) {
        take(evidence, columns, ROLE_REPEAT_UNTIL, until);
    }
}
