/* The bulk of a traffic file, parsed on any thread. A digest turns a stretch of plain lines into
 * numbers. It touches no database and judges nothing: a line with anything unusual in it is only
 * marked, and then takes the same path as a file that is read row by row. */
#pragma once

#include "core/work_queue.h"
#include "ingest/rows/rows.h"
#include "ingest/table/csv_reader.h"

/* The key is the site, with a carriage return and the cell if there are cells. */
typedef struct {
    Instant time; /* INSTANT_DAWN marks an unusual line */
    uint32_t key; /* where it starts among the keys */
    uint32_t key_length;
} DigestRow;

typedef struct {
    Task task;
    const Load *load; /* only for what does not change while it loads */
    Conventions conventions;
    PlainLines lines;
    DigestRow *rows; /* one for each line */
    double *amounts; /* for each line, one for each value column */
    char *keys;      /* each ends in a zero byte */
} Digest;

/* Whether this file's columns are simple enough. */
bool digest_suits(const Load *load);

/* Takes over the lines. */
Digest *digest_new(const Load *load, PlainLines lines);
void digest_free(Digest *digest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Digest, digest_free)
