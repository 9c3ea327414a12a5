/* The network's outages, sorted by cause or by severity. */
#pragma once

#include "fit/outages/site_record.h"

typedef struct {
    const char *name;
    GArray *parts; /* of OutagePart */
    double hours;
    guint room; /* the parts that are to come */
} Label;

/* An array of Label, by downtime. It is empty if no ticket has such a label. `detail` is the
 * place of a --by column, for that kind. */
GArray *labels_gather(const SiteRecord *records, size_t count, OutageParts pool, ScopeKind kind,
                      guint detail);
