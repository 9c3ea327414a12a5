/* Sites, and what the site list says of them. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* Finds the site whatever the case of its name, or adds it. */
MUST_CHECK bool db_site_intern(Db *db, const char *name, SiteId *site, GError **error);

/* An alias of a listed site counts as listed. */
typedef enum { SITE_UNKNOWN, SITE_SEEN, SITE_LISTED } SiteStanding;

MUST_CHECK bool db_site_standing(Db *db, const char *name, SiteStanding *standing, GError **error);

typedef struct {
    SiteId id;
    const char *name;
    Span service;
    double users; /* NaN when not given */
    bool is_gateway;
    bool is_listed;
    bool has_tickets; /* or rows that were left out, which show that it was watched */
    bool has_traffic;
} Site;

/* Puts a site on the list, with no groups. The list's spelling of the name is the one shown. */
MUST_CHECK bool db_site_list(Db *db, const Site *site, ImportId import, GError **error);
MUST_CHECK bool db_site_set_group(Db *db, SiteId site, const char *name, const char *value,
                                  GError **error);

/* Takes off the list all that earlier files at this import's path put on it. */
MUST_CHECK bool db_site_list_clear(Db *db, ImportId import, GError **error);

/* Every site that some data name, in the order of their names. `names` owns the text. Aliases are
 * left out: the functions that read a site's data include what was loaded under them. */
MUST_CHECK bool db_sites_read(Db *db, GArray *sites, GStringChunk *names, GError **error);

typedef struct {
    SiteId site;
    const char *name;
    const char *value;
} SiteGroup;

/* In the order of the groups' names. */
MUST_CHECK bool db_site_groups_read(Db *db, GArray *groups, GStringChunk *texts, GError **error);

typedef struct {
    ImportId import;
    int64_t sites; /* that no later list has */
    const char *path;
} OlderList;

/* The site lists, other than the latest, that still list a site. */
MUST_CHECK bool db_site_lists_older(Db *db, GArray *lists, GStringChunk *texts, GError **error);
