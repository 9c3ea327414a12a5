/* The rows of down/up logs. They are kept, because a pair may span files that come in any order. */
#pragma once

#include "core/records.h"
#include "db/database.h"

typedef struct {
    Ticket ticket; /* its span starts at the event's time */
    bool is_down;
} StateEvent;

/* Replaces an event with the same site, source, time, state and id. */
MUST_CHECK bool db_event_add(Db *db, const StateEvent *event, GError **error);

#define ALL_IMPORTS ((ImportId)0)

/* Adds the sites, never their aliases, that have events of this import. */
MUST_CHECK bool db_event_sites(Db *db, ImportId import, GArray *sites, GError **error);

/* Adds a site's events under all its names, by source and time. `texts` owns their text. */
MUST_CHECK bool db_events_read(Db *db, SiteId site, GArray *events, GStringChunk *texts,
                               GError **error);

MUST_CHECK bool db_events_remove_import(Db *db, ImportId import, GError **error);

/* Deletes the tickets that were made from a site's events. */
MUST_CHECK bool db_event_pairs_clear(Db *db, SiteId site, GError **error);
