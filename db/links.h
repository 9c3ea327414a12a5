/* The links between sites. */
#pragma once

#include "core/records.h"
#include "db/database.h"

typedef struct {
    SiteId from;
    SiteId to;
    const char *from_name; /* set only on reading */
    const char *to_name;
    double mtbf_hours; /* NaN, like the MTTR, for a link that never fails */
    double mttr_hours;
} Link;

/* Two rows of one file with the same ends are two parallel links. Those of a later file replace
 * an earlier file's. */
MUST_CHECK bool db_link_add(Db *db, const Link *link, ImportId import, GError **error);

/* Removes the links that earlier files at this import's path gave. */
MUST_CHECK bool db_links_clear(Db *db, ImportId import, GError **error);

MUST_CHECK bool db_links_read(Db *db, GArray *links, GStringChunk *names, GError **error);
