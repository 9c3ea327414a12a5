/* The bulk of a traffic file. It is cut into chunks of whole lines, which any thread reads, decodes
 * and scans. They load in order, and each unusual line is fetched by the table's own reader. */
#pragma once

#include "ingest/traffic/samples.h"

/* Loads the rows after the current one, as far as the file can be cut, and leaves the table at the
 * first line that is left. The plan must suit the scanner. */
MUST_CHECK bool chunks_load(Traffic *traffic, GError **error);
