/* What one file adds: its import's place in the database, and what there is to tell of it. */
#pragma once

#include "ingest/layout/plan.h"
#include "ingest/rows/inspection.h"

typedef struct {
    Db *db;
    ImportId import;
    Span span; /* from the first time that was stored to the last */
    Notices *notices;
    Inspection *inspection; /* NULL unless the file is being inspected */
    GHashTable *site_ids;   /* by name, as spelt */
    GHashTable *used_rules; /* the Filter of each depth or excuse that some row took */
    size_t name_bytes;      /* of the sites and cells that are held in memory */
} Intake;

Intake intake_new(Db *db, ImportId import, Notices *notices, Inspection *inspection);
void intake_clear(Intake *intake);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Intake, intake_clear)

/* Counts a name that stays in memory until the file is loaded. */
MUST_CHECK bool intake_hold_name(Intake *intake, const char *name, GError **error);

/* Finds the site, or adds it. */
MUST_CHECK bool intake_site(const FilePlan *plan, Intake *intake, const char *name, SiteId *site,
                            GError **error);
