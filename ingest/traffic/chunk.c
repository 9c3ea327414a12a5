#include "ingest/traffic/chunk.h"

#include "ingest/rows/fields.h"

#include <csv.h>
#include <math.h>
#include <string.h>

enum { LONGEST_STAMP = 48, LONGEST_NAME = 120 };

/* What a column is for; a value column is its place among the values. */
typedef enum { USE_NONE = -1, USE_TIME = -2, USE_SITE = -3, USE_CELL = -4, USE_LENGTH = -5 } Use;

typedef struct {
    char text[LONGEST_NAME];
    size_t length;
} Name;

typedef struct {
    Chunk *chunk;
    const int *uses;
    size_t width;
    size_t value_count;
    bool has_cells;
    bool has_lengths;
    bool trusts_marks; /* the decimal mark is settled */
    size_t line;
    size_t column;
    bool is_unusual;
    Name site;
    Name cell;
    char stamp[LONGEST_STAMP];
    size_t stamp_length;
    Instant time; /* of `stamp`; INSTANT_DAWN if that is unusual */
    size_t keys_length;
    char length_cell[LONGEST_STAMP];
    bool is_length_checked; /* for `stamp` and `length_cell` as they are */
    bool has_odd_length;
} Parser;

bool chunk_suits(const FilePlan *plan) {
    const Column *roles = plan->columns.roles;
    return plan->filter == NULL && !plan->conventions.has_ranges &&
           column_is_plain(&roles[ROLE_TIME]) && roles[ROLE_SITE].count <= 1 &&
           roles[ROLE_CELL].count <= 1;
}

static Instant read_time(const Chunk *chunk, const char *text) {
    const FilePlan *plan = chunk->plan;
    const Column *column = &plan->columns.roles[ROLE_TIME];
    Stamp stamp;
    if (stamp_parse(text, chunk->plan->conventions.date_order, &stamp) != STAMP_OK ||
        stamp.is_summer ||
        (stamp.needs_order && chunk->plan->conventions.date_order == DATE_ORDER_UNKNOWN)) {
        return INSTANT_DAWN;
    }
    if (!stamp.has_offset && column->has_offset) {
        stamp.has_offset = true;
        stamp.offset = column->offset;
    }
    const Readings time = stamp_resolve(stamp, plan->settings->zone);
    const bool is_usual = time.earlier == time.later && time.earlier >= EARLIEST_TIME &&
                          time.earlier <= plan->settings->now + FURTHEST_AHEAD;
    return is_usual ? time.earlier : INSTANT_DAWN;
}

/* libcsv has just written these bytes one by one, and memcmp's wide reads would stall on them. */
static bool are_equal(const char *a, const char *b, size_t length) {
    while (length > 0 && a[length - 1] == b[length - 1]) {
        length--;
    }
    return length == 0;
}

static void take_time(Parser *parser, const char *text, size_t length) {
    if (length >= LONGEST_STAMP) {
        parser->is_unusual = true;
    } else if (length != parser->stamp_length || !are_equal(text, parser->stamp, length)) {
        memcpy(parser->stamp, text, length);
        parser->stamp_length = length;
        parser->time = read_time(parser->chunk, text);
        parser->is_length_checked &=
            parser->chunk->plan->conventions.length.source == LENGTH_IN_COLUMN;
    }
}

static void take_length(Parser *parser, const char *text, size_t length) {
    if (length >= LONGEST_STAMP) {
        parser->is_unusual = true;
    } else if (!are_equal(text, parser->length_cell, length + 1)) {
        memcpy(parser->length_cell, text, length + 1);
        parser->is_length_checked = false;
    }
}

static bool has_odd_length(Parser *parser) {
    const RowLength *length = &parser->chunk->plan->conventions.length;
    if (!parser->is_length_checked) {
        parser->stamp[parser->stamp_length] = '\0';
        parser->has_odd_length =
            row_length_read(length, parser->stamp, parser->length_cell) != length->usual;
        parser->is_length_checked = true;
    }
    return parser->has_odd_length;
}

static void take_name(Parser *parser, Name *name, char *text, size_t length) {
    const char *tidy = cell_tidy(text, length);
    size_t count = 0;
    for (; count + 1 < LONGEST_NAME && tidy[count] != '\0'; count++) {
        name->text[count] = tidy[count];
    }
    name->length = count;
    parser->is_unusual |= tidy[count] != '\0';
}

static void take_amount(Parser *parser, int place, const char *text, size_t length) {
    const Chunk *chunk = parser->chunk;
    double *amount = &chunk->amounts[parser->line * parser->value_count + (size_t)place];
    if (length == 0) {
        *amount = NAN;
    } else if (!number_parse(text, chunk->plan->conventions.decimal_mark, amount) || *amount < 0 ||
               *amount > LARGEST_AMOUNT || (!parser->trusts_marks && strpbrk(text, ".,") != NULL)) {
        parser->is_unusual = true;
    }
}

static void take_cell(void *text, size_t length, void *data) {
    Parser *parser = data;
    const size_t column = parser->column++;
    const int use = column < parser->width ? parser->uses[column] : USE_NONE;
    if (use >= 0) {
        take_amount(parser, use, text, length);
    } else if (use == USE_TIME) {
        take_time(parser, text, length);
    } else if (use == USE_LENGTH) {
        take_length(parser, text, length);
    } else if (use != USE_NONE) {
        take_name(parser, use == USE_SITE ? &parser->site : &parser->cell, text, length);
    }
    parser->is_unusual |= column >= parser->width && length > 0;
}

static void put_name(Parser *parser, const Name *name, char end) {
    char *out = parser->chunk->keys + parser->keys_length;
    for (size_t i = 0; i < name->length; i++) {
        out[i] = name->text[i];
    }
    out[name->length] = end;
    parser->keys_length += name->length + 1;
}

static void end_line(G_GNUC_UNUSED int terminator, void *data) {
    Parser *parser = data;
    ChunkRow *row = &parser->chunk->rows[parser->line++];
    row->time = parser->is_unusual || parser->column < parser->width ||
                        (parser->has_lengths && has_odd_length(parser))
                    ? INSTANT_DAWN
                    : parser->time;
    if (row->time != INSTANT_DAWN) {
        row->key = (uint32_t)parser->keys_length;
        put_name(parser, &parser->site, parser->has_cells ? '\r' : '\0');
        if (parser->has_cells) {
            put_name(parser, &parser->cell, '\0');
        }
        row->key_length = (uint32_t)parser->keys_length - row->key - 1;
    }
    parser->column = 0;
    parser->is_unusual = false;
}

static int *find_uses(const FilePlan *plan) {
    const Columns *columns = &plan->columns;
    static const struct {
        Role role;
        Use use;
    } ROLES[] = {{ROLE_TIME, USE_TIME}, {ROLE_SITE, USE_SITE}, {ROLE_CELL, USE_CELL}};
    int *uses = g_new(int, columns->header->count);
    for (size_t i = 0; i < columns->header->count; i++) {
        uses[i] = USE_NONE;
    }
    if (row_length_has_column(&plan->conventions.length)) {
        uses[plan->conventions.length.column] = USE_LENGTH;
    }
    for (guint i = 0; i < columns->values->len; i++) {
        uses[columns_value(columns, i)->index] = (int)i;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(ROLES); i++) {
        if (columns_have(columns, ROLES[i].role)) {
            uses[columns->roles[ROLES[i].role].parts[0]] = ROLES[i].use;
        }
    }
    return uses;
}

static void run(Task *task) {
    Chunk *chunk = (Chunk *)task;
    const Columns *columns = &chunk->plan->columns;
    const PlainLines *lines = &chunk->lines;
    g_autofree int *uses = find_uses(chunk->plan);
    Parser parser = {.chunk = chunk,
                     .uses = uses,
                     .width = columns->header->count,
                     .value_count = columns->values->len,
                     .has_cells = columns_have(columns, ROLE_CELL),
                     .has_lengths = chunk->plan->conventions.length.usual > 0,
                     .trusts_marks = chunk->plan->conventions.decimal_mark != DECIMAL_UNKNOWN ||
                                     !chunk->plan->conventions.is_partial,
                     .time = INSTANT_DAWN};
    /* A key is shorter than its line. */
    chunk->keys = g_malloc(lines->length);
    chunk->rows = g_new(ChunkRow, lines->count);
    chunk->amounts = g_new(double, lines->count *parser.value_count);
    struct csv_parser csv;
    if (csv_init(&csv, CSV_STRICT | CSV_REPALL_NL | CSV_APPEND_NULL) == 0) {
        csv_set_delim(&csv, (unsigned char)lines->delimiter);
        csv_set_blk_size(&csv, 4096);
        /* Should it stop early, the lines that are left are unusual, and fail with their number. */
        (void)csv_parse(&csv, lines->text, lines->length, take_cell, end_line, &parser);
        csv_free(&csv);
    }
    while (parser.line < lines->count) {
        chunk->rows[parser.line++].time = INSTANT_DAWN;
    }
}

Chunk *chunk_new(const FilePlan *plan, PlainLines lines) {
    Chunk *chunk = g_new(Chunk, 1);
    *chunk = (Chunk){{.run = run}, plan, lines, NULL, NULL, NULL};
    return chunk;
}

void chunk_free(Chunk *chunk) {
    if (chunk != NULL) {
        g_free(chunk->lines.text);
        g_free(chunk->rows);
        g_free(chunk->amounts);
        g_free(chunk->keys);
        g_free(chunk);
    }
}
