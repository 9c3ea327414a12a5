/* What library code has to tell the user short of failing. The caller decides where it shows. */
#pragma once

#include "core/error.h"

#include <stdint.h>

typedef enum {
    SEVERITY_NOTE,    /* how a file was understood */
    SEVERITY_WARNING, /* worth a look */
    SEVERITY_SERIOUS, /* the headline figures may mislead */
} Severity;

typedef struct {
    Severity severity;
    char *code;
    char *message;
} Notice;

/* An array of Notice, which owns them. */
typedef GPtrArray Notices;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Notices, g_ptr_array_unref)

Notices *notices_new(void);
void notices_add(Notices *notices, Severity severity, const char *code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

static inline const Notice *notices_at(const Notices *notices, guint index) {
    return g_ptr_array_index(notices, index);
}

/* Adds those of `more` that are at least so severe. */
static inline void notices_add_all(Notices *notices, const Notices *more, Severity least) {
    for (guint i = 0; i < more->len; i++) {
        const Notice *one = notices_at(more, i);
        if (one->severity >= least) {
            notices_add(notices, one->severity, one->code, "%s", one->message);
        }
    }
}

const char *severity_name(Severity severity);
Severity severity_from_name(const char *name);

/* Counts cases of one kind and keeps the first few names, so that one notice can cover all. */
typedef struct {
    int64_t count;
    char examples[640];
} Tally;

void tally_add(Tally *tally, const char *name);

/* "1 site (A)", "5 sites (A, B, C, ...)". */
char *tally_describe(const Tally *tally, const char *one, const char *many);
