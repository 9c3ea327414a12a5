/* The report's folder, with a file from each renderer. */
#pragma once

#include "report/result/result.h"

/* Writes every file of the report. None takes an old one's place until all are written. */
MUST_CHECK bool report_folder_write(const Result *result, const char *folder, GError **error);

/* The names of those files, with commas between. */
char *report_folder_names(void);
