/* All printing of messages. Text is made printable here, since much of it comes from files. */
#pragma once

#include "core/notice.h"

/* One line on standard error. */
void console_tell(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* The same for what is no problem. */
void console_inform(const char *format, ...) G_GNUC_PRINTF(1, 2);
void console_tell_notices(const Notices *notices);

/* From now on only problems are printed: no notes, progress or standard output. */
void console_be_quiet(void);

/* A Progress. It shows only on a terminal, and only once the work has taken a while. */
void console_progress(const char *what, double share);

/* Whether standard output and standard error go to the same terminal, pipe or file. */
bool console_is_shared(void);

/* Breaks the text into lines of 100 columns, of which all but the first are indented. */
void console_wrap(GString *out, const char *text, int first_column, int indent);

MUST_CHECK bool console_print(const char *text, GError **error);
