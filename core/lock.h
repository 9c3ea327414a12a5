/* A lock between processes, held on a file that exists only meanwhile. The system drops the lock
 * when its holder dies, so a file that is left behind blocks nobody. */
#pragma once

#include "core/instant.h"

typedef struct Lock Lock;

/* `what` names the thing that is guarded, for messages. */
MUST_CHECK Lock *lock_take(const char *path, const char *what, Seconds patience, GError **error);
void lock_release(Lock *lock);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lock, lock_release)
