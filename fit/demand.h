/* Reads one site's stored traffic, and fits its profiles. */
#pragma once

#include "db/series.h"
#include "fit/history.h"
#include "fit/profile.h"

typedef struct DemandReader DemandReader;

DemandReader *demand_reader_new(Db *db);
void demand_reader_free(DemandReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DemandReader, demand_reader_free)

/* The calls below are about the site that was selected last. */
MUST_CHECK bool demand_select_site(DemandReader *reader, SiteId site, GError **error);

/* From the start of the first sample to the end of the last; SPAN_NONE without samples. */
MUST_CHECK bool demand_reach(DemandReader *reader, Span *reach, GError **error);

bool demand_has_cells_and_total(const DemandReader *reader);

MUST_CHECK bool demand_fit(DemandReader *reader, const Metric *metric, ProfileRules rules,
                           ProfileFit *fit, GError **error);
