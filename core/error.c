#include "core/error.h"

GQuark error_domain(void) {
    return g_quark_from_static_string("outscore-error");
}

bool error_is(const GError *error, ErrorCode code) {
    return g_error_matches(error, OUTSCORE_ERROR, (int)code);
}
