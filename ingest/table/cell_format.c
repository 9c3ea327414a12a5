#include "ingest/table/cell_format.h"

#include "core/instant.h"

#include <math.h>
#include <string.h>

enum {
    LAST_SERIAL = 2900000,
    /* 27 years: a smaller number in a time format is a length of time, and a larger one a date. */
    LONGEST_ELAPSED_DAYS = 10000,
    WIDEST_PADDING = 20,
};

/* The ids of ECMA-376, part 1, 18.8.30; those from 27 to 58 are East Asian dates and times. */
static ShownAs built_in(gint64 id) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) {
        return SHOWN_AS_CLOCK;
    }
    if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
        return SHOWN_AS_DATE;
    }
    return id == 9 || id == 10 ? SHOWN_AS_PERCENT : SHOWN_AS_NUMBER;
}

/* The code in lower case, less its quoted text, escapes, colours and locales. */
static char *symbols_of(const char *code) {
    GString *symbols = g_string_new(NULL);
    for (const char *at = code; *at != '\0'; at += *at != '\0') {
        if (*at == '"') {
            at += 1 + strcspn(at + 1, "\"");
        } else if (*at == '[' && at[1 + strspn(at + 1, "hHmMsS")] == ']') {
            g_string_append_c(symbols, 'h');
        } else if (*at == '[') {
            at += strcspn(at, "]");
        } else if (*at == '\\' || *at == '_' || *at == '*') {
            at++;
        } else {
            g_string_append_c(symbols, g_ascii_tolower(*at));
        }
    }
    return g_string_free(symbols, FALSE);
}

CellFormat cell_format_of(gint64 id, const char *code) {
    if (code == NULL) {
        return (CellFormat){built_in(id), 0};
    }
    g_autofree char *symbols = symbols_of(code);
    /* Zeros and texts may have sections of their own. */
    g_auto(GStrv) sections = g_strsplit(symbols, ";", 0);
    for (char **section = sections; *section != NULL; section++) {
        if (strpbrk(*section, "ymdh") != NULL && strpbrk(*section, "#?") == NULL &&
            strcmp(*section, "standard") != 0) {
            return (CellFormat){strpbrk(*section, "yd") != NULL ? SHOWN_AS_DATE : SHOWN_AS_CLOCK,
                                0};
        }
    }
    const size_t zeros = strspn(code, "0");
    return (CellFormat){strchr(symbols, '%') != NULL ? SHOWN_AS_PERCENT : SHOWN_AS_NUMBER,
                        code[zeros] == '\0' ? (int)MIN(zeros, WIDEST_PADDING) : 0};
}

static NumberText as_time(double days, bool is_clock, bool counts_from_1904) {
    NumberText out = {{0}};
    Seconds clock = llround(days * DAY);
    if (days >= LONGEST_ELAPSED_DAYS) {
        const WallTime wall =
            clock + ((counts_from_1904 ? SERIAL_OF_1904 : 0) - SERIAL_OF_1970) * DAY;
        const Date date = date_of_wall(wall);
        clock %= DAY;
        g_snprintf(out.text, sizeof out.text, "%04d-%02d-%02d%s", date.year, date.month, date.day,
                   clock > 0 ? " " : "");
        /* A database's time of day comes on the day from which it counts. */
        if (is_clock && wall == clock) {
            out.text[0] = '\0';
        } else if (clock == 0) {
            return out;
        }
    }
    const size_t length = strlen(out.text);
    g_snprintf(out.text + length, sizeof out.text - length, "%02d:%02d:%02d", (int)(clock / HOUR),
               (int)(clock % HOUR / MINUTE), (int)(clock % MINUTE));
    return out;
}

static NumberText as_decimal(double value, NumberStyle style) {
    NumberText out = number_exact(value);
    char *point = strchr(out.text, '.');
    if (point == NULL) {
        return out;
    }
    if (style.guards_decimals && strlen(point + 1) == 3 && strchr(point, 'e') == NULL) {
        g_strlcat(out.text, "0", sizeof out.text);
    }
    *point = style.mark == DECIMAL_COMMA ? ',' : '.';
    return out;
}

NumberText cell_format_number(double value, CellFormat format, NumberStyle style) {
    const bool is_clock = format.shown_as == SHOWN_AS_CLOCK;
    if ((is_clock || format.shown_as == SHOWN_AS_DATE) && value >= 0 && value < LAST_SERIAL) {
        return as_time(value, is_clock, style.counts_from_1904);
    }
    const bool is_percent = format.shown_as == SHOWN_AS_PERCENT;
    NumberText out = as_decimal(is_percent ? 100 * value : value, style);
    if (is_percent) {
        g_strlcat(out.text, "%", sizeof out.text);
    } else if (value >= 0 && value < 1e15 && value == floor(value)) {
        g_snprintf(out.text, sizeof out.text, "%0*" G_GINT64_FORMAT, format.width, (gint64)value);
    }
    return out;
}
