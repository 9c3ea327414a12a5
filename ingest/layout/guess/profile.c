#include "ingest/layout/guess/profile.h"

#include "core/duration.h"
#include "ingest/limits.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_ROWS = 300,
    MOST_ROWS = 3000,
    MOST_SAMPLED_CELLS = 200000,
    FEWEST_ROWS = 8,
    /* A second's reading, at which a spread sample stops. */
    MOST_CELLS_READ = 5000000,
    /* Neighbours stay together, since overlaps and repeats show among them. */
    STRETCHES = 20,
    LONGEST_CELL = 200,
};

/* Keeps every other stretch. */
static void thin_out(GPtrArray *rows, guint stretch) {
    for (guint i = rows->len; i-- > 0;) {
        if (i / stretch % 2 == 1) {
            g_ptr_array_remove_index(rows, i);
        }
    }
}

static GStrv copy_row(const Row *row, size_t width) {
    GStrv cells = g_new0(char *, width + 1);
    for (size_t i = 0; i < width; i++) {
        const char *cell = row_cell(row, i);
        const char *end = cell + strnlen(cell, LONGEST_CELL);
        end = *end == '\0' ? end : g_utf8_find_prev_char(cell, end + 1);
        cells[i] = g_strndup(cell, (gsize)(end - cell));
    }
    return cells;
}

static bool sample_rows(Table *table, bool spreads, GPtrArray *rows, GError **error) {
    const size_t width = table_header(table)->count;
    const guint room = (guint)CLAMP(MOST_SAMPLED_CELLS / width, FEWEST_ROWS, MOST_ROWS);
    const guint stretch = MAX(2, room / STRETCHES);
    const size_t most = spreads ? MOST_CELLS_READ / width : MIN(room, FIRST_ROWS);
    ReadResult result = table_rewind(table, error) ? READ_ROW : READ_FAILED;
    Row row = {0};
    for (size_t i = 0, stride = 1;
         i < most && result == READ_ROW && (result = table_next(table, &row, error)) == READ_ROW;
         i++) {
        if (i / stretch % stride == 0 && rows->len == room / stretch / 2 * 2 * stretch && spreads) {
            thin_out(rows, stretch);
            stride *= 2;
        }
        /* A lone cell is a footer. */
        if (i / stretch % stride == 0 && (width <= 3 || row_filled_count(&row) > 1)) {
            g_ptr_array_add(rows, copy_row(&row, width));
        }
    }
    return result != READ_FAILED;
}

static void gather_values(const GPtrArray *rows, size_t index, GStringChunk *texts,
                          ColumnProfile *column) {
    g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);
    const Value empty = {"", .number = NAN};
    g_array_append_val(column->values, empty);
    for (guint row = 0; row < rows->len; row++) {
        char *text = ((GStrv)g_ptr_array_index(rows, row))[index];
        const guint16 *seen = g_hash_table_lookup(places, text);
        column->places[row] = seen != NULL ? *seen : 0;
        if (seen == NULL && (strcmp(text, "0") == 0 || !cell_is_no_time(text))) {
            const Value value = {g_string_chunk_insert(texts, text), .number = NAN};
            column->places[row] = (guint16)column->values->len;
            g_array_append_val(column->values, value);
            g_hash_table_insert(places, text, &column->places[row]);
        }
        g_array_index(column->values, Value, column->places[row]).count++;
        column->filled += column->places[row] != 0;
    }
}

/* Under each order, how many dates can be read, and how far apart they then lie. */
typedef struct {
    guint readable[DATE_ORDER_YMD + 1];
    Span reach[DATE_ORDER_YMD + 1];
} Orders;

static bool read_stamp(const char *text, Orders *orders, Stamp *stamp, bool *is_range) {
    Seconds length = 0;
    bool is_stamp = false;
    for (DateOrder order = DATE_ORDER_DMY; order <= DATE_ORDER_YMD; order++) {
        Stamp found;
        const bool fits = stamp_parse_named(text, order, &found) == STAMP_OK;
        if (fits || stamp_parse_range(text, order, &found, &length) == STAMP_OK) {
            *stamp = found;
            *is_range = !fits;
            is_stamp = true;
            if (!found.needs_order) {
                break;
            }
            orders->readable[order]++;
            orders->reach[order] = span_hull(orders->reach[order], (Span){found.wall, found.wall});
        }
    }
    return is_stamp;
}

/* 09:00-11:00 might be a time with an offset, but programs that write one write seconds too. */
static bool is_range_of_clocks(const char *text) {
    g_autofree char *dated = g_strconcat("2000-01-01 ", text, NULL);
    Stamp stamp;
    Seconds length = 0;
    return stamp_parse_range(dated, DATE_ORDER_UNKNOWN, &stamp, &length) == STAMP_OK &&
           (strlen(text) <= strlen("09:00-11:00") || !stamp_parse_clock(text, &length));
}

static Shape find_shape(Value *value, Orders *orders) {
    const char *text = value->text;
    const bool has_digit = strpbrk(text, "0123456789") != NULL;
    Stamp stamp;
    Seconds clock = 0;
    double seconds = 0;
    if (number_parse(text, DECIMAL_UNKNOWN, &value->number) ||
        number_parse(text, DECIMAL_COMMA, &value->number)) {
        return SHAPE_NUMBER;
    }
    value->number = NAN;
    if (has_digit && read_stamp(text, orders, &stamp, &value->is_range)) {
        return stamp.wall % DAY == 0 ? SHAPE_DATE : SHAPE_STAMP;
    }
    value->is_range = has_digit && is_range_of_clocks(text);
    if (value->is_range || stamp_parse_clock(text, &clock)) {
        return SHAPE_CLOCK;
    }
    if (has_digit && duration_parse(text, DECIMAL_UNKNOWN, 0, &seconds) == DURATION_OK) {
        return SHAPE_LENGTH;
    }
    value->sayings = cell_sayings(text);
    return SHAPE_TEXT;
}

static bool is_believable(const char *text, const char *suffix, Instant now) {
    g_autofree char *whole = g_strconcat(text, suffix, NULL);
    Stamp stamp;
    return stamp_parse(whole, DATE_ORDER_UNKNOWN, &stamp) == STAMP_OK &&
           stamp.wall >= EARLIEST_TIME && stamp.wall <= now + FURTHEST_AHEAD;
}

static void describe_numbers(ColumnProfile *column, Instant now) {
    enum { ENOUGH = 20 };
    guint tried = 0;
    guint times = 0;
    guint hours = 0;
    for (guint i = 1; i < column->values->len; i++) {
        const Value *value = column_value(column, i);
        if (value->shape != SHAPE_NUMBER) {
            continue;
        }
        column->least = MIN(column->least, value->number);
        column->most = MAX(column->most, value->number);
        column->is_whole &= value->number == floor(value->number);
        if (tried < ENOUGH) {
            tried++;
            times += is_believable(value->text, "", now);
            hours += strlen(value->text) == strlen("YYYYMMDDHH") &&
                     is_believable(value->text, "00", now);
        }
    }
    column->is_date_hour = column->shape == SHAPE_NUMBER && hours > tried * 4 / 5;
    column->is_counted =
        column->is_date_hour || (column->shape == SHAPE_NUMBER && times > tried * 4 / 5);
}

static void describe_column(ColumnProfile *column, Orders *orders) {
    guint counts[SHAPE_COUNT] = {0};
    guint wordy = 0; /* as "ongoing" among times */
    guint ranges = 0;
    for (guint i = 1; i < column->values->len; i++) {
        Value *value = &g_array_index(column->values, Value, i);
        value->shape = find_shape(value, orders);
        counts[value->shape] += value->count;
        ranges += value->is_range ? value->count : 0;
        wordy += value->sayings & (SAYS_OPEN | SAYS_UNKNOWN) ? value->count : 0;
    }
    column->holds_ranges = ranges > column->filled / 4;
    /* Some times fall on midnight, and some lengths look like clocks. */
    if (counts[SHAPE_STAMP] > counts[SHAPE_DATE] / 20) {
        counts[SHAPE_STAMP] += counts[SHAPE_DATE];
    }
    if (counts[SHAPE_LENGTH] > counts[SHAPE_CLOCK] / 20) {
        counts[SHAPE_LENGTH] += counts[SHAPE_CLOCK];
    }
    counts[SHAPE_TEXT] -= wordy < column->filled ? wordy : 0;
    for (Shape shape = SHAPE_TEXT; shape < SHAPE_COUNT; shape++) {
        column->shape = counts[shape] > counts[column->shape] ? shape : column->shape;
    }
}

static DateOrder likeliest_order(const Orders *orders) {
    DateOrder best = DATE_ORDER_DMY;
    for (DateOrder order = DATE_ORDER_MDY; order <= DATE_ORDER_YMD; order++) {
        if (orders->readable[order] != orders->readable[best]
                ? orders->readable[order] > orders->readable[best]
                : span_length(orders->reach[order]) < span_length(orders->reach[best])) {
            best = order;
        }
    }
    return best;
}

bool profile_make(Table *table, const IngestSettings *settings, bool spreads, Profile *profile,
                  GError **error) {
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    if (!sample_rows(table, spreads, rows, error)) {
        return false;
    }
    const Row *header = table_header(table);
    *profile = (Profile){header->count, rows->len, g_new0(ColumnProfile, header->count),
                         .texts = g_string_chunk_new(4096)};
    Orders orders = {.reach = {SPAN_NONE, SPAN_NONE, SPAN_NONE, SPAN_NONE}};
    for (size_t i = 0; i < header->count; i++) {
        ColumnProfile *column = &profile->columns[i];
        *column = (ColumnProfile){header->cells[i],
                                  header_cues(header->cells[i]),
                                  .values = g_array_new(FALSE, FALSE, sizeof(Value)),
                                  .places = g_new0(guint16, rows->len + 1),
                                  .least = INFINITY,
                                  .most = -INFINITY,
                                  .is_whole = true};
        gather_values(rows, i, profile->texts, column);
        Orders seen = orders;
        describe_column(column, &seen);
        orders = column->shape == SHAPE_STAMP || column->shape == SHAPE_DATE ? seen : orders;
        describe_numbers(column, settings->now);
    }
    profile->is_order_open = settings->date_order == DATE_ORDER_UNKNOWN &&
                             orders.readable[DATE_ORDER_DMY] > 0 &&
                             orders.readable[DATE_ORDER_DMY] == orders.readable[DATE_ORDER_MDY];
    profile->date_order = settings->date_order != DATE_ORDER_UNKNOWN ? settings->date_order
                                                                     : likeliest_order(&orders);
    return true;
}

void profile_clear(Profile *profile) {
    for (size_t i = 0; i < profile->width; i++) {
        g_array_unref(profile->columns[i].values);
        g_free(profile->columns[i].places);
    }
    g_clear_pointer(&profile->columns, g_free);
    g_clear_pointer(&profile->texts, g_string_chunk_free);
    profile->width = 0;
}

double column_share_saying(const ColumnProfile *column, Sayings sayings) {
    guint count = 0;
    for (guint i = 1; i < column->values->len; i++) {
        count += column_value(column, i)->sayings & sayings ? column_value(column, i)->count : 0;
    }
    return (double)count / MAX(1, column->filled);
}

guint profile_count_pairs(const Profile *profile, size_t first, size_t second) {
    g_autofree int *pairs = g_new(int, profile->rows + 1);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int_hash, g_int_equal);
    for (guint row = 0; row < profile->rows; row++) {
        pairs[row] = profile->columns[first].places[row] * (MOST_ROWS + 1) +
                     profile->columns[second].places[row];
        g_hash_table_add(seen, &pairs[row]);
    }
    return g_hash_table_size(seen);
}
