/* Keeps the costliest of a stream of outages, in bounded memory. */
#pragma once

#include "report/result/outage_list.h"

void outage_list_offer(OutageList *list, ListedOutage outage);

/* Puts the list in order, and reads the texts. */
MUST_CHECK bool outage_list_finish(OutageList *list, Db *db, GStringChunk *texts, GError **error);
