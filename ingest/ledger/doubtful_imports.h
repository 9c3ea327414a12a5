/* After an ingest: imports that still count though they seem not to belong. Each check stores its
 * warning for the report, or takes it away. */
#pragma once

#include "db/database.h"

/* Files of another folder, once the database has been used with more than one. `paths` are the
 * files and folders that this run was given, wherever they lie. */
MUST_CHECK bool doubtful_imports_check_folder(Db *db, const char *folder, const GPtrArray *paths,
                                              GError **error);

/* Sites that only an older list has, whose file is gone. */
MUST_CHECK bool doubtful_imports_check_site_lists(Db *db, GError **error);
