#include "core/numerics.h"

#include <glib.h>
#include <gsl/gsl_errno.h>

static gpointer turn_handler_off(gpointer unused) {
    gsl_set_error_handler_off();
    return unused;
}

void numerics_init(void) {
    static GOnce once = G_ONCE_INIT;
    g_once(&once, turn_handler_off, NULL);
}
