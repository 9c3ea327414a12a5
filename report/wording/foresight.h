/* What the report says of the forecast's own record, and of what the outlook leaves out. */
#pragma once

#include "report/result/result.h"

typedef struct {
    int run;
    int held;
} TrialTally;

TrialTally backtests_tally(const Backtests *backtests, Tried kind);
bool backtest_has_held(const Backtest *backtest);

/* Whether the latest held, and enough of the others. True with none. */
bool backtests_have_held(const Backtests *backtests);

/* "Failures", "Downtime (hours)", "Lost (GB)". */
char *foresight_title(const Result *result, Tried kind);
/* A sentence on what one forecast said, and what came. */
char *foresight_trial(const Result *result, const Backtest *backtest, Tried kind);
/* How many held, and what to do if too few did. */
char *foresight_record(const Result *result);

/* NULL if no site has a freak outage. */
char *foresight_freaks(const Result *result);
