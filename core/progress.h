/* How long work tells the caller where it stands. */
#pragma once

#include <stddef.h>

/* `share` runs from 0 to 1. Called only from the thread that began the work. */
typedef void (*Progress)(const char *what, double share);

static inline void progress_tell(Progress progress, const char *what, double done, double all) {
    if (progress != NULL && all > 0) {
        progress(what, done / all);
    }
}
