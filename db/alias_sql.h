/* Pieces of SQL that resolve aliases; for this folder only. `site` is an SQL expression. */
#pragma once

/* The ids under which a site's data may be stored, for use after IN. */
#define NAMES_OF(site)                                                                             \
    "(SELECT " site " UNION ALL SELECT alias_id FROM site_aliases WHERE main_id = " site ")"

/* The site that an id stands for: itself, unless it is an alias. */
#define MAIN_OF(site)                                                                              \
    "ifnull((SELECT main_id FROM site_aliases WHERE alias_id = " site "), " site ")"
