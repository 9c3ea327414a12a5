/* Traffic with no site column is either one site's metrics, or wide: a column a site. */
#pragma once

#include "db/database.h"
#include "ingest/layout/columns.h"

/* Sets `metric` to the name of a wide file's metric, and else to NULL. Says what it decided. */
MUST_CHECK bool wide_detect(Db *db, const IngestSettings *settings, const Columns *columns,
                            const char **metric, Notices *notices, GError **error);

/* The header, less a unit in brackets. */
char *wide_site_name(const char *header);
