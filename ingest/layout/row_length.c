#include "ingest/layout/row_length.h"

#include "core/duration.h"
#include "core/text.h"

#include <math.h>
#include <string.h>

enum { ROWS_READ = 500, MOST_TRIED = 6 };

#define LONGEST_ROW (366 * DAY)

static const char END_WORDS[] = "end|ending|ended|endtime|enddate|periodend|stop|stoptime|until|to|"
                                "fin|final|fim|hasta|ate|termino|ende|endzeit|bis|akhir|selesai";
static const char BEGIN_WORDS[] = "start|starttime|startdate|begin|begintime|periodstart|from|"
                                  "inicio|desde|debut|beginn|startzeit|von|mulai|awal";
static const char PERIOD_WORDS[] = "granularity|granularityperiod|gp|period|interval|resolution|"
                                   "granularidad|granularidade|granularite|granularitat|"
                                   "granularitas|periodo|periode|intervalo|intervalle|intervall";

/* An end of 10:14:59 or 10:14 is the last moment of a row that lasts until 10:15. */
static Seconds round_up_last_moment(Seconds length) {
    if (length > 0 && (length + 1) % MINUTE == 0) {
        return length + 1;
    }
    return length > 0 && (length + MINUTE) % (5 * MINUTE) == 0 ? length + MINUTE : length;
}

static Seconds time_between(const RowLength *length, const char *time, const char *cell) {
    Seconds clock = 0;
    const bool is_clock = stamp_parse_clock(cell, &clock);
    g_autofree char *dated = is_clock ? g_strconcat("2000-01-01 ", cell, NULL) : NULL;
    Stamp own;
    Stamp other;
    if (stamp_parse_named(time, length->date_order, &own) != STAMP_OK ||
        stamp_parse_named(is_clock ? dated : cell, length->date_order, &other) != STAMP_OK ||
        own.has_clock != other.has_clock) {
        return 0;
    }
    Seconds lead = other.wall - own.wall;
    lead -= own.has_offset && other.has_offset ? other.offset - own.offset : 0;
    lead = length->source == LENGTH_TO_END ? lead : -lead;
    if (own.has_clock) {
        return round_up_last_moment(is_clock ? lead - floor_to(lead, DAY) : lead);
    }
    /* Monday to Sunday is a week, and so is Monday to Monday. */
    return lead == 0 || lead == DAY ? DAY : (lead == 6 * DAY || lead == WEEK ? WEEK : 0);
}

Seconds row_length_read(const RowLength *length, const char *time, const char *cell) {
    Seconds seconds = 0;
    double amount = 0;
    Stamp start;
    if (length->source == LENGTH_IN_RANGE) {
        const bool is_read =
            stamp_parse_range(time, length->date_order, &start, &seconds) == STAMP_OK;
        seconds = is_read ? round_up_last_moment(seconds) : 0;
    } else if (length->source == LENGTH_IN_COLUMN) {
        const bool is_read =
            duration_parse(cell, DECIMAL_UNKNOWN, length->unit, &amount) == DURATION_OK;
        seconds = is_read ? llround(amount) : 0;
    } else if (length->source != LENGTH_UNSTATED) {
        seconds = time_between(length, time, cell);
    }
    return seconds > 0 && seconds <= LONGEST_ROW ? seconds : 0;
}

/* Sets the usual length, or leaves it 0 if the rows don't bear the source out. */
static bool try_source(Table *table, const Columns *columns, RowLength *length, GError **error) {
    g_autoptr(GString) joined = g_string_new(NULL);
    g_autoptr(GString) last_cell = g_string_new(NULL);
    int rows = 0;
    int told = 0;
    int lead = 0; /* of the usual length over the others, as in Boyer and Moore's vote */
    Seconds last = 0;
    Row row = {0};
    ReadResult result = table_rewind(table, error) ? READ_ROW : READ_FAILED;
    for (; rows < ROWS_READ && result == READ_ROW &&
           (result = table_next(table, &row, error)) == READ_ROW;
         rows++) {
        const char *cell = row_cell(&row, length->column);
        const Seconds seconds =
            row_length_read(length, columns_text(columns, ROLE_TIME, &row, joined), cell);
        /* The end of the whole export stays as it is while the rows move on. */
        const bool is_fixed =
            row_length_has_column(length) && seconds != last && strcmp(cell, last_cell->str) == 0;
        told += is_fixed ? -rows : seconds > 0;
        if (seconds > 0) {
            length->usual = lead == 0 ? seconds : length->usual;
            lead += seconds == length->usual ? 1 : -1;
            last = seconds;
            g_string_assign(last_cell, cell);
        }
    }
    length->usual = 2 * told > rows ? length->usual : 0;
    return result != READ_FAILED;
}

static double unit_among(const char *words) {
    g_auto(GStrv) each = g_strsplit(words, "_", 0);
    double unit = 0;
    for (guint i = 0; each[i] != NULL && unit == 0; i++) {
        unit = duration_unit(each[i]);
    }
    return unit;
}

/* "Period (min)" does, and "Period users per hour" does not. */
static bool names_period(const char *words) {
    g_auto(GStrv) each = g_strsplit(words, "_", 0);
    bool is_so = text_slug_has(words, PERIOD_WORDS);
    for (guint i = 0; is_so && each[i] != NULL; i++) {
        is_so = text_is_one_of(each[i], PERIOD_WORDS) || duration_unit(each[i]) > 0 ||
                text_is_one_of(each[i], "duration|length|time|query|in");
    }
    return is_so;
}

static LengthSource source_in(const char *words, bool is_time_at_end) {
    if (text_slug_has(words, is_time_at_end ? BEGIN_WORDS : END_WORDS)) {
        return is_time_at_end ? LENGTH_FROM_BEGIN : LENGTH_TO_END;
    }
    return names_period(words) ? LENGTH_IN_COLUMN : LENGTH_UNSTATED;
}

bool row_length_find(Table *table, const Columns *columns, DateOrder date_order, bool has_ranges,
                     RowLength *length, GError **error) {
    *length = (RowLength){has_ranges ? LENGTH_IN_RANGE : LENGTH_UNSTATED, .date_order = date_order};
    if (has_ranges && !try_source(table, columns, length, error)) {
        return false;
    }
    g_autofree char *time_words = text_words(columns_header(columns, ROLE_TIME));
    const bool is_time_at_end = text_slug_has(time_words, END_WORDS);
    int tried = 0;
    /* A begin and an end come before a granularity, which may be that of rows since added up. */
    for (size_t i = 0; i < columns->header->count && tried < MOST_TRIED &&
                       (length->usual == 0 || length->source == LENGTH_IN_COLUMN);
         i++) {
        g_autofree char *words = text_words(columns->header->cells[i]);
        const LengthSource source = source_in(words, is_time_at_end);
        const char *cell = row_cell(table_first(table), i);
        if (source == LENGTH_UNSTATED || columns_use(columns, i) || !g_ascii_isalnum(cell[0])) {
            continue;
        }
        g_autofree char *stated = text_words(row_cell(table_units(table), i));
        RowLength other = {source, i, MAX(unit_among(words), unit_among(stated)), date_order, 0};
        tried++;
        if (!try_source(table, columns, &other, error)) {
            return false;
        }
        *length = other.usual > 0 ? other : *length;
    }
    length->source = length->usual > 0 ? length->source : LENGTH_UNSTATED;
    return true;
}
