#include "core/lock.h"

#include "core/lock_owner.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { RETRY_MICROSECONDS = 50000 };

struct Lock {
    char *path;
    int descriptor;
};

/* A holder removes the file as it lets go, and a lock on a removed file guards nothing. */
static bool is_at(const char *path, int descriptor) {
    struct stat named;
    struct stat held;
    return stat(path, &named) == 0 && fstat(descriptor, &held) == 0 && named.st_ino == held.st_ino;
}

Lock *lock_take(const char *path, const char *what, Seconds patience, GError **error) {
    const gint64 begun = g_get_monotonic_time();
    for (;;) {
        const int descriptor = open(path, O_RDONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (descriptor < 0) {
            g_set_error(error, OUTSCORE_ERROR, ERROR_OUTPUT, "%s: can't write there: %s", what,
                        g_strerror(errno));
            return NULL;
        }
        /* Some network file systems have no locks. SQLite's own then still keep the data sound. */
        const bool is_busy = flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        if (!is_busy && is_at(path, descriptor)) {
            return g_memdup2(&(Lock){g_strdup(path), descriptor}, sizeof(Lock));
        }
        (void)close(descriptor);
        if (is_busy && (g_get_monotonic_time() - begun) / G_USEC_PER_SEC >= patience) {
            g_autofree char *holder = lock_owner_describe(path);
            g_set_error(error, OUTSCORE_ERROR, ERROR_DATABASE,
                        "%s: in use by %s; try again when that is done, or raise --wait", what,
                        holder);
            return NULL;
        }
        g_usleep(RETRY_MICROSECONDS);
    }
}

void lock_release(Lock *lock) {
    if (lock != NULL) {
        (void)g_unlink(lock->path);
        (void)close(lock->descriptor);
        g_free(lock->path);
        g_free(lock);
    }
}
