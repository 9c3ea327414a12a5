/* Lines of traffic to numbers, in one pass and on any thread. It touches no database and judges
 * nothing: a line with anything unusual in it is only marked, and is left to libcsv and
 * rows/fields.c. For every other line, those would give the very same row. */
#pragma once

#include "ingest/layout/plan.h"

/* The key is the site, with a carriage return and the cell if there are cells. */
typedef struct {
    Instant time; /* INSTANT_DAWN marks an unusual line, which has nothing else */
    uint32_t key; /* where it starts among the keys */
    uint32_t key_length;
} ScannedLine;

/* Starts as all zeros, and keeps its memory from one scan to the next. */
typedef struct {
    ScannedLine *lines;
    size_t count;
    double *amounts; /* for each usual line, one for each value column */
    char *keys;      /* each ends in a zero byte */
    size_t line_room;
    size_t amount_room;
    size_t key_room;
} Scan;

void scan_clear(Scan *scan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scan, scan_clear)

/* Whether this file's columns are simple enough. */
bool scanner_suits(const FilePlan *plan);

typedef enum { SCAN_FASTEST, SCAN_PORTABLY } ScanMethod;

/* `text` is whole lines as a decoder gives them, of CSV_LONGEST_ROW at most, and is spoilt. */
void scanner_scan(const FilePlan *plan, char delimiter, ScanMethod method, GString *text,
                  Scan *scan);
