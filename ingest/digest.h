/* The bulk of a traffic file, parsed on any thread. A digest turns a stretch of plain lines into
 * numbers. It touches no database and judges nothing: a line with anything unusual in it is only
 * marked, and then takes the same path as a file that is read row by row. */
#pragma once

#include "core/work_queue.h"
#include "ingest/csv_reader.h"
#include "ingest/load.h"

enum { DIGEST_UNUSUAL = -1 };

typedef struct {
    Instant time;
    int key; /* its place among the keys, or DIGEST_UNUSUAL */
} DigestRow;

typedef struct {
    Task task;
    const Load *load; /* only for what does not change while it loads */
    Conventions conventions;
    PlainLines lines;
    DigestRow *rows; /* one for each line */
    double *amounts; /* for each line, one for each value column */
    GPtrArray *keys; /* the sites, each with a carriage return and its cell if there are cells */
} Digest;

/* Whether this file's columns are simple enough. */
bool digest_suits(const Load *load);

/* Takes over the lines. */
Digest *digest_new(const Load *load, PlainLines lines);
void digest_free(Digest *digest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Digest, digest_free)
