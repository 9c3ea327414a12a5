/* The exports of known systems. To add one, add an entry to the table in layouts.c. */
#pragma once

#include "ingest/settings/roles.h"
#include "ingest/table/row.h"

enum { LONGEST_SIGNATURE = 4 };

/* Headers are written as role_header_word gives them, with | between alternatives. */
typedef struct {
    const char *name;
    RecordKind kind;
    bool may_lack_site;
    const char *signature[LONGEST_SIGNATURE]; /* the file has all of these */
    const char *roles[ROLE_COUNT];            /* best first; other roles are guessed as usual */
    const char *ignored;                      /* slugs of columns that look like data but aren't */
    int64_t row_cap;                          /* at which the system cuts an export short */
    const char *advice;
} Layout;

/* NULL if the header is of none. */
const Layout *layout_recognise(const Row *header, RecordKind kind);

/* These two take a NULL layout. The rank is from 0, or else ROLE_NO_MATCH. */
int layout_rank(const Layout *layout, Role role, const char *header);
bool layout_ignores(const Layout *layout, const char *header);
