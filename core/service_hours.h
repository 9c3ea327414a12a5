/* The hours of the week in which a contract promises service, by the local clock. */
#pragma once

#include "core/span.h"
#include "core/zone.h"

/* The site list's column that gives a site's own. It is a group too, like any other. */
#define SERVICE_HOURS_COLUMN "service_hours"
/* What a complaint says that was expected. */
#define SERVICE_HOURS_FORM "days and hours such as 'Mon-Fri 08:00-18:00; Sat 09:00-13:00'"

/* Adds the text's hours to `week`, in seconds from Monday 00:00. */
MUST_CHECK bool service_hours_parse(const char *text, SpanSet *week);

/* How much of the span the clock shows a time of `week`. */
Seconds service_hours_within(const SpanIndex *week, const Zone *zone, Span span);
