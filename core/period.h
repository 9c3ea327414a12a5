/* Named windows: 2025, 2025-Q1, 2025-03, 2025-03-14, yesterday, last-month, last-30d and so on. */
#pragma once

#include "core/span.h"
#include "core/zone.h"

/* Periods are whole local days. Those named "last" end before today begins. */
MUST_CHECK bool period_parse(const char *text, const Zone *zone, Instant now, Span *period,
                             GError **error);
