#include "ingest/layout/survey.h"

#include "core/text.h"
#include "ingest/layout/range_stamps.h"
#include "ingest/layout/value_columns.h"

#include <string.h>

enum {
    FEWEST_ROWS = 1000,
    /* So many more cells for one reading than for the other that typing errors can't explain it. */
    DECISIVE_LEAD = 20,
    LONGEST_EXAMPLE = 40,
};

/* Cells that fit only the first of two readings, only the second, or both with two meanings. */
typedef struct {
    int64_t first;
    int64_t second;
    int64_t either;
    int64_t example_line;
    char example[4 * LONGEST_EXAMPLE];
} Votes;

typedef struct {
    const IngestSettings *settings;
    Columns *columns;
    GString *joined;
    GArray *candidates; /* of Candidate: columns that may hold numbers */
    Votes dates;        /* day first, month first */
    Votes marks;        /* point, comma */
    int64_t ordered_dates;
    int64_t year_first_dates;
    Span reach[DATE_ORDER_YMD + 1]; /* of the dates, under each order */
    bool has_comma;
    bool marks_summer;
    RangeStamps ranges;
    bool is_thorough;
} Survey;

static void vote(Votes *votes, bool fits_first, bool fits_second, bool differ, const Row *row,
                 const char *text) {
    votes->first += fits_first && !fits_second;
    votes->second += fits_second && !fits_first;
    if (fits_first && fits_second && differ && votes->either++ == 0) {
        g_autofree char *example = text_shorten(text, LONGEST_EXAMPLE);
        g_strlcpy(votes->example, example, sizeof votes->example);
        votes->example_line = row->line;
    }
}

static bool is_decided(const Votes *votes, bool needs_votes) {
    return (votes->either == 0 && !needs_votes) ||
           ABS(votes->first - votes->second) >= DECISIVE_LEAD;
}

static void see_date(Survey *survey, const Row *row, const char *text) {
    Stamp stamps[DATE_ORDER_YMD + 1];
    bool fits[DATE_ORDER_YMD + 1] = {false};
    for (DateOrder order = DATE_ORDER_DMY; order <= DATE_ORDER_YMD; order++) {
        fits[order] = stamp_parse_named(text, order, &stamps[order]) == STAMP_OK;
        survey->marks_summer |= stamps[order].is_summer;
        if (!fits[order] && survey->ranges.count > 0) {
            Seconds length = 0;
            fits[order] = stamp_parse_range(text, order, &stamps[order], &length) == STAMP_OK;
        }
        if (!stamps[order].needs_order && (fits[order] || survey->ranges.count == 0)) {
            return;
        }
        if (fits[order]) {
            survey->reach[order] =
                span_hull(survey->reach[order], (Span){stamps[order].wall, stamps[order].wall});
        }
    }
    survey->ordered_dates += fits[DATE_ORDER_DMY] || fits[DATE_ORDER_MDY] || fits[DATE_ORDER_YMD];
    survey->year_first_dates += fits[DATE_ORDER_YMD];
    vote(&survey->dates, fits[DATE_ORDER_DMY], fits[DATE_ORDER_MDY],
         stamps[DATE_ORDER_DMY].wall != stamps[DATE_ORDER_MDY].wall, row, text);
}

static void see_number(Survey *survey, const Row *row, ValueColumn *candidate) {
    const char *text = row_cell(row, candidate->index);
    double with_point = 0;
    double with_comma = 0;
    if (cell_is_empty(text)) {
        return;
    }
    const Unit *unit = NULL;
    const bool fits_point = quantity_parse(text, DECIMAL_POINT, &with_point, &unit);
    const bool fits_comma = quantity_parse(text, DECIMAL_COMMA, &with_comma, &unit);
    if (candidate->numbers == 0 && (fits_point || fits_comma)) {
        candidate->unit = unit;
    }
    *(fits_point || fits_comma ? &candidate->numbers : &candidate->others) += 1;
    survey->has_comma |= fits_point && fits_comma && strchr(text, ',') != NULL;
    vote(&survey->marks, fits_point, fits_comma, with_point != with_comma, row, text);
}

static void see_row(Survey *survey, const Row *row) {
    Stamp start;
    Seconds length = 0;
    /* With no range in it, a column that is both start and end is of moments. */
    if (survey->ranges.count == 0 && columns_share_range(survey->columns) &&
        stamp_parse_range(columns_text(survey->columns, ROLE_START, row, survey->joined),
                          DATE_ORDER_UNKNOWN, &start, &length) != STAMP_INVALID) {
        survey->ranges.count = survey->ranges.lead = 1;
    }
    if (columns_have(survey->columns, ROLE_TIME) && !columns_have(survey->columns, ROLE_STATE)) {
        range_stamps_see(&survey->ranges,
                         columns_text(survey->columns, ROLE_TIME, row, survey->joined));
    }
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (role_is_time(role) && columns_have(survey->columns, role)) {
            see_date(survey, row, columns_text(survey->columns, role, row, survey->joined));
        }
    }
    for (guint i = 0; i < survey->candidates->len; i++) {
        see_number(survey, row, &g_array_index(survey->candidates, Candidate, i).seen);
    }
}

/* 25-03-14 is a valid date in any order, but the wrong orders scatter a file over many years. */
static bool may_be_year_first(const Survey *survey, DateOrder order) {
    return survey->year_first_dates > 0 &&
           survey->year_first_dates >= survey->ordered_dates - survey->ordered_dates / 20 &&
           span_length(survey->reach[DATE_ORDER_YMD]) + DAY < span_length(survey->reach[order]);
}

static bool has_seen_enough(const Survey *survey) {
    for (guint i = 0; i < survey->candidates->len; i++) {
        const Candidate *candidate = &g_array_index(survey->candidates, Candidate, i);
        if (candidate->is_awaited && candidate->seen.numbers + candidate->seen.others == 0) {
            return false;
        }
    }
    const bool fits_year_first =
        survey->ordered_dates > 0 && survey->year_first_dates == survey->ordered_dates;
    const bool needs_votes = survey->is_thorough;
    return range_stamps_are_decided(&survey->ranges) &&
           (survey->settings->date_order != DATE_ORDER_UNKNOWN ||
            (is_decided(&survey->dates, needs_votes && survey->ordered_dates > 0) &&
             !fits_year_first)) &&
           (survey->settings->decimal_mark != DECIMAL_UNKNOWN ||
            is_decided(&survey->marks, needs_votes));
}

static bool settle_dates(const Survey *survey, DateOrder earlier, DateOrder *order,
                         Notices *notices, GError **error) {
    const Votes *votes = &survey->dates;
    *order = survey->settings->date_order;
    if (*order != DATE_ORDER_UNKNOWN || survey->ordered_dates == 0) {
        return true;
    }
    const DateOrder leader = votes->second > votes->first ? DATE_ORDER_MDY : DATE_ORDER_DMY;
    const bool is_year_first = may_be_year_first(survey, leader) ||
                               (earlier == DATE_ORDER_YMD && survey->year_first_dates > 0);
    if (is_year_first && earlier != DATE_ORDER_YMD) {
        return error_set(error, ERROR_INPUT,
                         "its dates may begin with a two-digit year; say --date-order ymd, dmy "
                         "or mdy");
    }
    if (votes->first != votes->second && !is_year_first) {
        *order = leader;
    } else if (votes->either > 0 || is_year_first) {
        *order = earlier;
        if (earlier == DATE_ORDER_UNKNOWN) {
            return error_set(error, ERROR_INPUT,
                             "line %" G_GINT64_FORMAT ": '%s' may be day first or month first, and "
                             "no other date settles it; say --date-order dmy or --date-order mdy",
                             votes->example_line, votes->example);
        }
        notices_add(notices, SEVERITY_NOTE, "date_order",
                    "read its dates as %s, like this source's last file.", date_order_name(*order));
    }
    return true;
}

static bool settle_mark(const Survey *survey, char delimiter, DecimalMark *mark, GError **error) {
    const Votes *votes = &survey->marks;
    *mark = survey->settings->decimal_mark;
    if (*mark != DECIMAL_UNKNOWN) {
        return true;
    }
    if (votes->first != votes->second) {
        *mark = votes->first > votes->second ? DECIMAL_POINT : DECIMAL_COMMA;
    } else if (votes->either > 0 && (survey->has_comma || delimiter == ';')) {
        /* Semicolons go with decimal commas, so beside them even 1.234 is in doubt. */
        return error_set(error, ERROR_INPUT,
                         "line %" G_GINT64_FORMAT ": '%s' may have decimals or thousands, and no "
                         "other number settles it; say --decimal point or --decimal comma",
                         votes->example_line, votes->example);
    }
    return true;
}

static bool look(Survey *survey, Table *table, DateOrder earlier_order, Conventions *conventions,
                 Notices *notices, GError **error) {
    for (size_t i = 0; i < G_N_ELEMENTS(survey->reach); i++) {
        survey->reach[i] = SPAN_NONE;
    }
    ReadResult result = table_rewind(table, error) ? READ_ROW : READ_FAILED;
    Row row = {0};
    for (int64_t count = 0;
         result == READ_ROW && (count < FEWEST_ROWS || !has_seen_enough(survey)) &&
         (result = table_next(table, &row, error)) == READ_ROW;
         count++) {
        see_row(survey, &row);
    }
    conventions->is_partial = result == READ_ROW && !survey->is_thorough;
    conventions->marks_summer = survey->marks_summer;
    return result != READ_FAILED &&
           settle_dates(survey, earlier_order, &conventions->date_order, notices, error) &&
           settle_mark(survey, table_delimiter(table), &conventions->decimal_mark, error);
}

bool survey_table(Table *table, RecordKind kind, const IngestSettings *settings,
                  DateOrder earlier_order, bool is_thorough, Columns *columns,
                  Conventions *conventions, Notices *notices, GError **error) {
    g_autoptr(GString) joined = g_string_new(NULL);
    g_autoptr(GArray) candidates = value_columns_list(columns, kind, settings);
    Survey survey = {settings, columns, joined, candidates, .is_thorough = is_thorough};
    bool ok = look(&survey, table, earlier_order, conventions, notices, error);
    conventions->has_ranges = range_stamps_settle(&survey.ranges, settings->zone, notices);
    ok = ok && (kind != KIND_TRAFFIC || !columns_have(columns, ROLE_TIME) ||
                row_length_find(table, columns, conventions->date_order, conventions->has_ranges,
                                &conventions->length, error));
    value_columns_adopt(columns, candidates, table_units(table));
    return ok;
}
