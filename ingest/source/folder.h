/* Finding the exports in a folder. Hidden, unfinished and explanatory files are passed over. */
#pragma once

#include <glib.h>
#include <stdbool.h>

bool ingest_passes_over(const char *name);

/* The paths directly in the folder, in the order of their names; NULL if it can't be listed. */
GPtrArray *ingest_list_folder(const char *path);

/* Adds the path to `files` or, for a folder, all files in and below it. */
void ingest_list_files(const char *path, GPtrArray *files);
