/* The steps that fill the result, in their order. */
#pragma once

#include "report/result/result.h"

/* The settings must outlive the result, and the caller holds a transaction. To the plain scores,
 * the full result adds service, targets, improvements and verdicts. */
MUST_CHECK Result *build_plain_result(Db *db, const ReportSettings *settings, GError **error);
MUST_CHECK Result *build_full_result(Db *db, const ReportSettings *settings, GError **error);

/* Takes over the answer. With none, `failure` says why, and becomes a warning. */
void build_add_scenario(Result *result, Scenario scenario);
