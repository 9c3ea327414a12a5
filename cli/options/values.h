/* Options' values, understood. Each leaves its output as it was when the option is not given. */
#pragma once

#include "cli/options/options.h"
#include "core/zone.h"

/* Never NULL without an error: `fallback` names the zone to use when the option is not given. */
MUST_CHECK Zone *value_zone(const Options *options, const char *fallback, GError **error);
MUST_CHECK bool value_time(const Options *options, const char *name, const Zone *zone,
                           Instant *time, GError **error);
/* A bare number is hours. */
MUST_CHECK bool value_duration(const Options *options, const char *name, double *seconds,
                               GError **error);
MUST_CHECK bool value_percent(const Options *options, const char *name, double *share,
                              GError **error);
MUST_CHECK bool value_count(const Options *options, const char *name, int64_t least, int64_t most,
                            int64_t *count, GError **error);
MUST_CHECK bool value_size(const Options *options, const char *name, guint least, guint most,
                           guint *count, GError **error);
/* A flag, which in a config file may also say no. */
MUST_CHECK bool value_flag(const Options *options, const char *name, bool *is_set, GError **error);

/* Fails with "ORIGIN: 'TEXT' is not EXPECTED". */
bool value_refuse(const Option *option, const char *expected, GError **error);
