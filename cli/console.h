/* All printing of messages. Text is made printable here, since much of it comes from files. */
#pragma once

#include "core/notice.h"

/* One line on standard error. */
void console_tell(const char *format, ...) G_GNUC_PRINTF(1, 2);
void console_tell_notices(const Notices *notices);

/* Whether standard output and standard error go to the same terminal, pipe or file. */
bool console_is_shared(void);

/* Breaks the text into lines of 100 columns, of which all but the first are indented. */
void console_wrap(GString *out, const char *text, int first_column, int indent);

MUST_CHECK bool console_print(const char *text, GError **error);
