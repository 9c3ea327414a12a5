/* The exports of known systems. To add one, add an entry to the table in known_systems.c. */
#pragma once

#include "ingest/settings/roles.h"
#include "ingest/table/row.h"

enum { LONGEST_SIGNATURE = 4 };

/* Headers are written as role_header_word gives them, with | between alternatives. */
typedef struct {
    const char *name;
    RecordKind kind;
    bool holds_other_faults;                  /* than outages */
    const char *signature[LONGEST_SIGNATURE]; /* the file has all of these */
    const char *roles[ROLE_COUNT];            /* best first; other roles are guessed as usual */
    const char *ignored;                      /* slugs of columns that look like data but aren't */
    int64_t row_cap;                          /* at which the system cuts an export short */
} Layout;

/* NULL if the header is of none. */
const Layout *layout_recognise(const Row *header, RecordKind kind);

/* Evidence is weighed in points. Headers that are known by heart outweigh any word. */
#define OWN_NAME_POINTS 8.0
#define LAYOUT_POINTS 7.0
#define USUAL_NAME_POINTS 5.0

/* For the role's own name, the layout's header or a usual one; else 0. These take a NULL layout. */
double header_points(const Layout *layout, RecordKind kind, Role role, const char *header);
bool layout_ignores(const Layout *layout, const char *header);
