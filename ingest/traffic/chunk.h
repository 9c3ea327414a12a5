/* The bulk of a traffic file, parsed on any thread. A chunk is a stretch of plain lines, turned
 * into numbers. It touches no database and judges nothing: a line with anything unusual in it is
 * only marked, and then takes the same path as a file that is read row by row. */
#pragma once

#include "core/work_queue.h"
#include "ingest/layout/plan.h"
#include "ingest/table/csv_reader.h"

/* The key is the site, with a carriage return and the cell if there are cells. */
typedef struct {
    Instant time; /* INSTANT_DAWN marks an unusual line */
    uint32_t key; /* where it starts among the keys */
    uint32_t key_length;
} ChunkRow;

typedef struct {
    Task task;
    const FilePlan *plan;
    PlainLines lines;
    ChunkRow *rows;  /* one for each line */
    double *amounts; /* for each line, one for each value column */
    char *keys;      /* each ends in a zero byte */
} Chunk;

/* Whether this file's columns are simple enough. */
bool chunk_suits(const FilePlan *plan);

/* Takes over the lines. */
Chunk *chunk_new(const FilePlan *plan, PlainLines lines);
void chunk_free(Chunk *chunk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Chunk, chunk_free)
