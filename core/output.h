/* Writing results: to a stream, or to a file that appears whole or not at all. */
#pragma once

#include "core/error.h"

#include <stdio.h>

/* The first failure is kept, and reported by output_finish. */
typedef struct Output Output;

MUST_CHECK bool output_make_folder(const char *folder, GError **error);
MUST_CHECK Output *output_to_file(const char *folder, const char *name, GError **error);
Output *output_to_stream(FILE *stream, const char *name);

/* Where a file is being written, for a library that must open it itself. */
const char *output_draft_path(const Output *output);

void output_write(Output *output, const char *bytes, size_t length);
void output_text(Output *output, const char *text);
bool output_has_failed(const Output *output);
/* Whether the failure was a pipe that its reader had closed. */
bool output_is_unread(const Output *output);
bool output_is_terminal(const Output *output);

/* Brings all that was written to the disk. */
MUST_CHECK bool output_flush(Output *output, GError **error);

/* Flushes, and puts a file in its place. */
MUST_CHECK bool output_finish(Output *output, GError **error);

/* Discards a file that was not finished. */
void output_free(Output *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Output, output_free)
