#include "ingest/traffic/scanner.h"

#include "ingest/rows/fields.h"
#include "ingest/table/cell_cutter.h"

#include <math.h>
#include <string.h>

enum { WORD = sizeof(uint64_t), FIRST_ROOM = 1024 };

#define EACH_BYTE UINT64_C(0x0101010101010101)

/* What a column is for; a value column is its place among the values. */
typedef enum { USE_NONE = -1, USE_TIME = -2, USE_SITE = -3, USE_CELL = -4, USE_LENGTH = -5 } Use;

/* A cell that is often the same as in the line before. */
typedef struct {
    Cell raw;
    const char *tidy;
} Repeated;

typedef struct {
    const FilePlan *plan;
    int *uses;
    size_t width;
    bool has_cells;
    bool trusts_marks; /* the decimal mark is settled */
    char mark;
    Cell site;
    Cell cell;
    Repeated stamp;
    Repeated length;
    Instant time;           /* of `stamp`; INSTANT_DAWN if that is unusual */
    bool is_length_checked; /* for `stamp` and `length` as they are */
    bool has_odd_length;
} Scanner;

bool scanner_suits(const FilePlan *plan) {
    const Column *roles = plan->columns.roles;
    return plan->filter == NULL && !plan->conventions.has_ranges &&
           column_is_plain(&roles[ROLE_TIME]) && roles[ROLE_SITE].count <= 1 &&
           roles[ROLE_CELL].count <= 1;
}

static char *tidy(Cell cell) {
    cell.text[cell.length] = '\0';
    return cell_tidy(cell.text, cell.length);
}

static uint64_t word_at(const char *text) {
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return GUINT64_FROM_LE(word);
}

/* Up to eight digits and a decimal mark, all at once: each digit becomes a byte of one word, with
 * the last in the highest. As in number.c, one division then rounds correctly. */
static bool read_short_number(Cell cell, char mark, double *value) {
    static const double POWERS[WORD] = {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
    if (cell.length == 0 || cell.length > WORD) {
        return false;
    }
    uint64_t digits = (word_at(cell.text) ^ '0' * EACH_BYTE) << (8 * (WORD - cell.length));
    const uint64_t others = (digits | (digits + (0x80 - 10) * EACH_BYTE)) & 0x80 * EACH_BYTE;
    size_t decimals = 0;
    if (others != 0) {
        decimals = (size_t)__builtin_clzll(others) / 8;
        if ((others & (others - 1)) != 0 || cell.length == 1 ||
            cell.text[cell.length - 1 - decimals] != mark) {
            return false;
        }
        const uint64_t before_mark = (others >> 7) - 1;
        digits = (digits & before_mark) << 8 | (digits & ~before_mark << 8);
    }
    /* Neighbours join into numbers of two digits, then of four, then of eight. */
    digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000ffff0000ffff);
    *value = (uint32_t)(digits * 10000 + (digits >> 32)) / POWERS[decimals];
    return true;
}

static bool read_other_amount(const Scanner *scanner, const char *text, double *amount) {
    if (!scanner->trusts_marks && strpbrk(text, ".,") != NULL) {
        return false;
    }
    if (text[0] != '\0' && number_parse(text, scanner->plan->conventions.decimal_mark, amount)) {
        return *amount >= 0 && *amount <= LARGEST_AMOUNT;
    }
    *amount = NAN;
    return cell_is_empty(text);
}

static Instant read_time(const FilePlan *plan, const char *text) {
    const Column *column = &plan->columns.roles[ROLE_TIME];
    const DateOrder order = plan->conventions.date_order;
    Stamp stamp;
    if (stamp_parse(text, order, &stamp) != STAMP_OK || stamp.is_summer ||
        (stamp.needs_order && order == DATE_ORDER_UNKNOWN)) {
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

static bool has_changed(Repeated *last, Cell cell) {
    if (cell.length == last->raw.length && memcmp(cell.text, last->raw.text, cell.length) == 0) {
        return false;
    }
    *last = (Repeated){cell, tidy(cell)};
    return true;
}

static bool has_odd_length(Scanner *scanner) {
    const RowLength *length = &scanner->plan->conventions.length;
    if (!scanner->is_length_checked) {
        scanner->has_odd_length =
            length->usual > 0 &&
            row_length_read(length, scanner->stamp.tidy, scanner->length.tidy) != length->usual;
        scanner->is_length_checked = true;
    }
    return scanner->has_odd_length;
}

/* False if the cell is unusual. */
static bool take_cell(Scanner *scanner, int use, Cell cell, double *amounts) {
    if (use >= 0) {
        return read_short_number(cell, scanner->mark, &amounts[use]) ||
               read_other_amount(scanner, tidy(cell), &amounts[use]);
    }
    if (use == USE_TIME && has_changed(&scanner->stamp, cell)) {
        scanner->time = read_time(scanner->plan, scanner->stamp.tidy);
        scanner->is_length_checked &= scanner->plan->conventions.length.source == LENGTH_IN_COLUMN;
    } else if (use == USE_SITE) {
        scanner->site = cell;
    } else if (use == USE_CELL) {
        scanner->cell = cell;
    } else if (use == USE_LENGTH && has_changed(&scanner->length, cell)) {
        scanner->is_length_checked = false;
    }
    return true;
}

/* False if the line is unusual. */
static bool take_line(Scanner *scanner, CellCutter *cutter, double *amounts) {
    bool is_usual = true;
    size_t column = 0;
    cutter_begin_line(cutter);
    for (Cut cut = CUT_CELL; cut == CUT_CELL; column++) {
        Cell cell;
        if ((cut = cutter_take(cutter, &cell)) == CUT_NOT_SIMPLE) {
            return false;
        }
        is_usual &= column < scanner->width
                        ? take_cell(scanner, scanner->uses[column], cell, amounts)
                        : cell.length == 0;
    }
    return is_usual && column >= scanner->width && scanner->time != INSTANT_DAWN &&
           !has_odd_length(scanner);
}

/* Copies whole words, and so a little more than the name. Returns the end. */
static inline char *put_name(char *out, Cell name, char last) {
    if (!cell_is_tidy(name.text, name.length)) {
        name.text = tidy(name);
        name.length = strlen(name.text);
    }
    for (size_t i = 0; i < name.length; i += WORD) {
        memcpy(out + i, name.text + i, WORD);
    }
    out[name.length] = last;
    return out + name.length + 1;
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

static Scanner scanner_new(const FilePlan *plan, Cell empty) {
    const DecimalMark mark = plan->conventions.decimal_mark;
    const bool trusts_marks = mark != DECIMAL_UNKNOWN || !plan->conventions.is_partial;
    return (Scanner){plan,
                     find_uses(plan),
                     plan->columns.header->count,
                     columns_have(&plan->columns, ROLE_CELL),
                     trusts_marks,
                     .mark = (char)(mark == DECIMAL_COMMA ? ','
                                    : trusts_marks        ? '.'
                                                          : '\n'),
                     .site = empty,
                     .cell = empty,
                     .stamp = {empty, ""},
                     .length = {empty, ""},
                     .time = INSTANT_DAWN};
}

static inline void *make_room(void *items, size_t wanted, size_t size, size_t *room) {
    if (wanted <= *room) {
        return items;
    }
    *room = MAX(FIRST_ROOM, wanted + wanted / 2);
    return g_realloc_n(items, *room, size);
}

void scanner_scan(const FilePlan *plan, char delimiter, ScanMethod method, GString *text,
                  Scan *scan) {
    static const char PADDING[CUTTER_BLOCK] = {0};
    if (text->len > 0 && text->str[text->len - 1] != '\n') {
        g_string_append_c(text, '\n');
    }
    const size_t length = text->len;
    char *end = g_string_append_len(text, PADDING, sizeof PADDING)->str + length;
    Scanner scanner = scanner_new(plan, (Cell){end, 0});
    CellCutter cutter = {delimiter, method == SCAN_PORTABLY, .next = text->str};
    const size_t width = plan->columns.values->len;
    /* A key is shorter than its line. */
    char *key = scan->keys = make_room(scan->keys, text->len, 1, &scan->key_room);
    size_t count = 0;
    for (size_t used = 0; cutter.next < end; count++) {
        scan->lines = make_room(scan->lines, count + 1, sizeof(ScannedLine), &scan->line_room);
        scan->amounts = make_room(scan->amounts, used + width, sizeof(double), &scan->amount_room);
        if (!take_line(&scanner, &cutter, &scan->amounts[used])) {
            scan->lines[count] = (ScannedLine){.time = INSTANT_DAWN};
            continue;
        }
        const char *start = key;
        key = scanner.has_cells ? put_name(put_name(key, scanner.site, '\r'), scanner.cell, '\0')
                                : put_name(key, scanner.site, '\0');
        scan->lines[count] = (ScannedLine){scanner.time, (uint32_t)(start - scan->keys),
                                           (uint32_t)(key - start - 1)};
        used += width;
    }
    scan->count = count;
    g_free(scanner.uses);
}

void scan_clear(Scan *scan) {
    g_free(scan->lines);
    g_free(scan->amounts);
    g_free(scan->keys);
}
