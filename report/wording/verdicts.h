/* One plain sentence for each check of the model: what was found, and what it means for the
 * figures. */
#pragma once

#include "report/result/result.h"

char *verdict_exponential(const Figures *figures);
char *verdict_trend(const Figures *figures);
char *verdict_repair(const Figures *figures);
char *verdict_periodicity(const Metric *metric, const Periodicity *periodicity);
char *verdict_homogeneity(const NetworkChecks *checks);
char *verdict_load(const NetworkChecks *checks);
char *verdict_backtest(const Result *result);

bool backtest_has_run(const Backtest *backtest);
bool backtest_has_held(const Backtest *backtest);

/* Adds the sentence of each assumption that the network's data reject, as a note. */
void verdicts_add_notes(const Result *result, Notices *notices);
