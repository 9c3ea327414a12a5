/* A run that could not be logged in the database, kept in a small file until another can log it. */
#pragma once

#include "db/runs.h"

/* `path` is the database's. If no place takes the note, nothing more can be done. */
void run_note_write(const char *path, const Run *run);
/* False if there is none. */
bool run_note_read(const char *path, Run *run, GStringChunk *texts);
void run_note_remove(const char *path);
