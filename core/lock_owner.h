/* Who has a lock on a file. */
#pragma once

#include <glib.h>

/* "process 1234 (sqlite3 network.db)", or "another program" where the system does not tell. */
char *lock_owner_describe(const char *path);
