/* A reliability block diagram as it was written: a tree of gates over named components.
 *
 *     EXPR = NAME | series(ITEM, ...) | parallel(ITEM, ...) | kofn(K, ITEM, ...)
 *     ITEM = EXPR | COUNT * ITEM
 *
 * A name written twice is one component, whatever its case. Each copy has components of its own,
 * called NAME#1, NAME#2 and so on. A name with punctuation goes in double quotes, in which two
 * quotes stand for one. */
#pragma once

#include "core/error.h"

/* Decision diagrams recurse once for each component, and the parser once for each level. */
enum { STRUCTURE_MOST_COMPONENTS = 10000, STRUCTURE_MOST_GATES = 200000, STRUCTURE_DEEPEST = 100 };

typedef struct {
    char *name;    /* as written: the key to its parameters */
    char *label;   /* the name, with its number if it is a copy */
    long position; /* of its first mention, in characters from 1 */
} Part;

typedef struct {
    guint part;     /* of a leaf */
    guint need;     /* how many inputs must work */
    GArray *inputs; /* of guint, earlier gates; NULL for a leaf */
} Gate;

typedef struct {
    GArray *parts;
    GArray *gates; /* the last is the system */
} Structure;

/* Errors give the position. */
MUST_CHECK Structure *structure_parse(const char *expression, GError **error);
/* Path sets, as in "a,b;a,c": the system works when all of any one set do. */
MUST_CHECK Structure *structure_parse_paths(const char *paths, GError **error);
void structure_free(Structure *structure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Structure, structure_free)

static inline const Part *structure_part(const Structure *structure, guint index) {
    return &g_array_index(structure->parts, Part, index);
}
