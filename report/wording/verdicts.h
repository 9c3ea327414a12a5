/* One plain sentence for each check of the model: what was found, and what to do differently if
 * the check failed. */
#pragma once

#include "report/result/result.h"

char *verdict_exponential(const Figures *figures);
char *verdict_trend(const Figures *figures);
char *verdict_repair(const Figures *figures);
char *verdict_periodicity(const Metric *metric, const Periodicity *periodicity);
char *verdict_homogeneity(const NetworkChecks *checks);
char *verdict_load(const NetworkChecks *checks);
/* Tells repeats at single sites from storms. */
char *verdict_repeats(const Result *result);

/* False too where the gaps depart from the exponential by too little to matter. */
bool verdict_gaps_matter(const Figures *figures);

/* Of Score: the sites whose repairs don't last, the costliest first. */
GPtrArray *verdict_repeating_sites(const Result *result);
/* What the repeats beyond chance cost: of the lead metric or, with no metrics, in hours. */
double verdict_repeats_cost(const Result *result, const Figures *figures);

/* Adds the sentence of each assumption that the network's data reject, as a note. */
void verdicts_add_notes(const Result *result, Notices *notices);
