/* The options that shape the report. */
#pragma once

#include "cli/options/options.h"
#include "report/result/result.h"

/* The settings point into the options, and must be cleared even if this fails. */
MUST_CHECK bool report_settings_read(const Options *options, ReportSettings *settings,
                                     GError **error);
void report_settings_clear(ReportSettings *settings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ReportSettings, report_settings_clear)
