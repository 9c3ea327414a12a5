/* What each column holds, from a sample of the rows. Every guess rests on this one look. */
#pragma once

#include "ingest/layout/table.h"
#include "ingest/words/cell_words.h"
#include "ingest/words/header_words.h"

typedef enum {
    SHAPE_EMPTY,
    SHAPE_TEXT,
    SHAPE_NUMBER,
    SHAPE_STAMP,
    SHAPE_DATE, /* with no time of day, or always at midnight */
    SHAPE_CLOCK,
    SHAPE_LENGTH, /* such as 1h 30m, or 36:00 */
    SHAPE_COUNT
} Shape;

/* One distinct cell of a column. */
typedef struct {
    const char *text;
    guint count;
    Shape shape;
    double number;   /* NaN unless it is one */
    Sayings sayings; /* of text */
    bool is_range;   /* as 09:00 - 11:00, with or without dates */
} Value;

typedef struct {
    const char *header;
    Cues cues;
    Shape shape;     /* of most filled cells */
    GArray *values;  /* of Value; the first is the empty cell */
    guint16 *places; /* for each row, its value's place among them */
    guint filled;
    double least; /* of its numbers */
    double most;
    bool is_whole;     /* all its numbers are */
    bool is_counted;   /* its numbers may be times, such as Unix seconds */
    bool is_date_hour; /* YYYYMMDDHH */
    bool holds_ranges;
} ColumnProfile;

typedef struct {
    size_t width;
    guint rows;
    ColumnProfile *columns;
    DateOrder date_order; /* a likely one; the survey settles it */
    bool is_order_open;   /* no date tells day from month */
    GStringChunk *texts;
} Profile;

/* Looks at the first rows or, with `spreads`, at stretches from all over the file, which may be
 * sorted by site. The profile must be cleared even if this fails. */
MUST_CHECK bool profile_make(Table *table, const IngestSettings *settings, bool spreads,
                             Profile *profile, GError **error);
void profile_clear(Profile *profile);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Profile, profile_clear)

static inline guint column_distinct(const ColumnProfile *column) {
    return column->values->len - 1;
}

/* From 1 to column_distinct. */
static inline const Value *column_value(const ColumnProfile *column, guint place) {
    return &g_array_index(column->values, Value, place);
}

static inline const Value *column_cell(const ColumnProfile *column, guint row) {
    return column_value(column, column->places[row]);
}

/* The share of its filled cells that say any of these. */
double column_share_saying(const ColumnProfile *column, Sayings sayings);

/* How many different pairs of cells the two columns have. */
guint profile_count_pairs(const Profile *profile, size_t first, size_t second);
