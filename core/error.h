/* Errors are GErrors of one domain. Their messages are complete: file, line, cause and cure. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define MUST_CHECK G_GNUC_WARN_UNUSED_RESULT
#define OUTSCORE_ERROR (error_domain())

typedef enum {
    ERROR_USAGE,    /* an option or a config key is wrong */
    ERROR_INPUT,    /* a file can't be read or understood; other files may still load */
    ERROR_ROW,      /* one row is bad; other rows may still load */
    ERROR_DATABASE, /* the store failed, or holds nothing to work on */
    ERROR_DAMAGE,   /* the store no longer holds what was written */
    ERROR_OUTPUT,   /* a result can't be written */
    ERROR_NUMERIC,  /* a computation did not converge */
} ErrorCode;

GQuark error_domain(void);

/* Sets the error and returns false, so that a caller can write `return error_set(...)`. */
#define error_set(error, code, ...)                                                                \
    (g_set_error((error), OUTSCORE_ERROR, (code), __VA_ARGS__), false)

bool error_is(const GError *error, ErrorCode code);
