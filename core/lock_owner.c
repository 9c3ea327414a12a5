#include "core/lock_owner.h"

#include "core/text.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_COMMAND = 120 };

/* A line of /proc/locks reads "1: POSIX ADVISORY WRITE PID MAJOR:MINOR:INODE FROM TO". Asking with
 * fcntl would need a descriptor, and closing that would drop this process's own locks. */
static gint64 find_process(const char *path) {
    struct stat status;
    g_autofree char *locks = NULL;
    if (stat(path, &status) != 0 || !g_file_get_contents("/proc/locks", &locks, NULL, NULL)) {
        return 0;
    }
    g_autofree char *inode = g_strdup_printf(":%" G_GUINT64_FORMAT, (guint64)status.st_ino);
    g_auto(GStrv) words = g_strsplit_set(locks, " \n", 0);
    gint64 found = 0;
    const guint count = g_strv_length(words);
    for (guint i = 2; i < count; i++) {
        const gint64 process = g_ascii_strtoll(words[i - 1], NULL, 10);
        /* A writer is more in the way than a reader. */
        if (g_str_has_suffix(words[i], inode) && process > 0 && process != getpid() &&
            (found == 0 || g_str_equal(words[i - 2], "WRITE"))) {
            found = process;
        }
    }
    return found;
}

char *lock_owner_describe(const char *path) {
    const gint64 process = find_process(path);
    g_autofree char *name = g_strdup_printf("/proc/%" G_GINT64_FORMAT "/cmdline", process);
    g_autofree char *words = NULL;
    gsize length = 0;
    if (process == 0 || !g_file_get_contents(name, &words, &length, NULL)) {
        return g_strdup("another program");
    }
    for (gsize i = 0; i + 1 < length; i++) {
        if (words[i] == '\0') {
            words[i] = ' ';
        }
    }
    g_autofree char *command = text_shorten(words, LONGEST_COMMAND);
    return g_strdup_printf("process %" G_GINT64_FORMAT " (%s)", process, command);
}
