/* The two files that say how to read the folder: to people, and to `outscore run`. */
#pragma once

#include "core/csv_writer.h"
#include "simulate/world.h"

/* The README begins with this. */
#define NOTES_LABEL "# Synthetic data\n"

void notes_write_readme(const World *world, CsvWriter *csv);
void notes_write_config(const World *world, CsvWriter *csv);
