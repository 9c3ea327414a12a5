/* Caps on the sizes that an input controls. docs/inputs.md and docs/formats.md list them. */
#pragma once

enum {
    /* A sheet holds at most 16,384 columns. */
    MOST_COLUMNS = 20000,
    /* Over twice the 100,000 cells of a national network. */
    MOST_SITES = 250000,
    /* In one file. Together these keep its loading within 256 MiB. */
    MOST_CELLS = 400000,
    MOST_NAMES_MIB = 32,
    MOST_SERIES = 1000000,
    MOST_METRICS = 2000,
    /* Beyond this, a file that is over --max-rejects so far is refused without reading on. */
    MOST_REJECTS = 100000,
    MOST_UNPACKED_GIB = 64,
    /* Exports shrink 5 to 50 times; deflate's limit, which bombs reach, is about 1,000. */
    MOST_INFLATION = 500,
    FREE_INFLATION_MIB = 64,
    /* A workbook in a zip in a gzip. */
    DEEPEST_PACKING = 3,
    /* A year's archive of each month's. */
    DEEPEST_ARCHIVE = 2,
    MOST_MEMBERS = 10000,
    /* A workbook's shared texts are the one part that must be held in memory. */
    MOST_SHARED_TEXT_MIB = 96,
    /* It is held in memory. A full sheet of 100 columns takes about this. */
    MOST_XLS_MIB = 128,
    /* Of one document, which Jansson holds in memory at 100 to 250 bytes a value. */
    MOST_JSON_MIB = 128,
    MOST_JSON_VALUES = 4000000,
    DEEPEST_JSON = 64,
};

/* Dates before 1980, or years ahead, are placeholders such as 1970-01-01 or typing errors. */
#define EARLIEST_TIME (10 * YEAR + 2 * DAY)
#define FURTHEST_AHEAD (3 * YEAR)
