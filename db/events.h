/* The rows of down/up logs. They are kept, because a pair may span files that come in any order. */
#pragma once

#include "core/records.h"
#include "db/database.h"

typedef enum { STATE_DOWN, STATE_UP, STATE_PAUSED } SiteState;

typedef struct {
    Ticket ticket; /* its span starts at the event's time */
    SiteState state;
    /* What the site's other events say of this one; db_events_reopen sets them. */
    bool has_paired_id;  /* its id has both a down and an up */
    bool has_down_cause; /* it is an up, and some down has its cause */
} StateEvent;

/* An event that is stored already is stored once. */
MUST_CHECK bool db_event_add(Db *db, const StateEvent *event, GError **error);

/* One site's events from one source, under all its names, and the times at which they changed. */
typedef struct {
    SiteId site;
    const char *source;
    Instant since;
    Instant until; /* included */
    Instant last;  /* of all its events */
} LogStretch;

/* An array of LogStretch, which owns their text. */
GArray *log_stretches_new(void);

/* These add to `stretches` what must be paired anew. The first is for after an import's last event.
 */
MUST_CHECK bool db_events_finish_import(Db *db, ImportId import, GArray *stretches, GError **error);
MUST_CHECK bool db_events_remove_import(Db *db, ImportId import, GArray *stretches, GError **error);
/* For the aliases that a site list has just changed; with 0, for every site. */
MUST_CHECK bool db_events_of_aliases(Db *db, ImportId site_list, GArray *stretches, GError **error);

/* Deletes the pairs that touch those times, and adds their spans to `pairs`. Adds the events that
 * began those which start earlier, and then the events of those times, in order. Of the downs that
 * several exports give for one time, id and cell, only the newest export's are added. `texts` owns
 * their text. */
MUST_CHECK bool db_events_reopen(Db *db, LogStretch stretch, GArray *events, GStringChunk *texts,
                                 GArray *pairs, GError **error);
