/* The contract's view and the incidents in words, the same in every format. */
#pragma once

#include "report/result/result.h"

/* "Outside service hours", "Excused: cause=storm". */
char *wording_rule(const Result *result, const ContractRule *rule);

/* "3 failures at 2 sites; 1 site still down; 2 running out of budget". */
char *wording_last_day(const Result *result);

/* "A (root), B, C and 4 more". */
char *wording_incident_sites(const Incident *incident, guint most);
