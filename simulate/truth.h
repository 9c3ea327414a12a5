/* What the exports were made from, to compare with what is estimated from them. */
#pragma once

#include "core/csv_writer.h"
#include "simulate/world.h"

void truth_write_sites(const World *world, CsvWriter *csv);
void truth_write_causes(const World *world, CsvWriter *csv);
void truth_write_events(const World *world, CsvWriter *csv);
void truth_write_losses(const World *world, CsvWriter *csv);
