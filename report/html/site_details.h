/* The data from which page.js draws a site's detail, as JSON in the page. */
#pragma once

#include "report/result/result.h"

/* For the first `count` sites. */
MUST_CHECK bool site_details_embed(GString *out, const Result *result, guint count, GError **error);
