/* The files that the synthetic operator's systems would export. */
#pragma once

#include "core/csv_writer.h"
#include "simulate/world.h"

void exports_write_tickets(const World *world, CsvWriter *csv);
void exports_write_traffic(const World *world, CsvWriter *csv);
void exports_write_sites(const World *world, CsvWriter *csv);
void exports_write_links(const World *world, CsvWriter *csv);
void exports_write_maintenance(const World *world, CsvWriter *csv);
