/* The sites of a ticket or a maintenance window, whose cell may name several. */
#pragma once

#include "ingest/rows/fields.h"

typedef struct {
    Db *db;
    GPtrArray *names; /* of the current row */
    Tally split;
    Tally kept_whole;
} SiteSplitter;

SiteSplitter site_splitter_new(Db *db);
void site_splitter_clear(SiteSplitter *splitter);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SiteSplitter, site_splitter_clear)

/* Sets `names`, to one at least. */
MUST_CHECK bool site_splitter_read(Fields *fields, SiteSplitter *splitter, GError **fault);

void site_splitter_add_notices(const SiteSplitter *splitter, Notices *notices);
