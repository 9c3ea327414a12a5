#include "core/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { EXACT_DIGITS = 15, LONGEST_NUMBER = 64 };

/* Most cells are a few plain digits. Up to 15 of them, one division rounds correctly. */
static bool parse_plain(const char *text, char mark, double *value) {
    static const double POWERS[EXACT_DIGITS + 1] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    int64_t mantissa = 0;
    int digits = 0;
    int before_mark = -1;
    for (; *text != '\0'; text++) {
        if (*text >= '0' && *text <= '9' && digits < EXACT_DIGITS) {
            mantissa = mantissa * 10 + (*text - '0');
            digits++;
        } else if (*text == mark && before_mark < 0) {
            before_mark = digits;
        } else {
            return false;
        }
    }
    *value = (double)mantissa / POWERS[before_mark < 0 ? 0 : digits - before_mark];
    return digits > 0;
}

/* The length in bytes of the thousands separator at `text`, if three digits follow it. */
static size_t separator_length(const char *text, char mark) {
    const char *const separators[] = {
        mark == '.' ? "," : ".", " ", "'", "\u00a0", "\u202f", "\u2019"};
    for (size_t i = 0; i < G_N_ELEMENTS(separators); i++) {
        const size_t length = strlen(separators[i]);
        if (strncmp(text, separators[i], length) == 0 && strspn(text + length, "0123456789") == 3) {
            return length;
        }
    }
    return 0;
}

static size_t copy_digits(const char **from, char **to) {
    const size_t count = strspn(*from, "0123456789");
    memcpy(*to, *from, count);
    *from += count;
    *to += count;
    return count;
}

static void copy_sign(const char **from, char **to) {
    if (**from == '-' || **from == '+') {
        *(*to)++ = *(*from)++;
    }
}

static bool parse_with_mark(const char *text, char mark, double *value) {
    if (parse_plain(text, mark, value)) {
        return true;
    }
    if (strlen(text) >= LONGEST_NUMBER) {
        return false;
    }
    char plain[LONGEST_NUMBER] = {0};
    char *out = plain;
    copy_sign(&text, &out);
    const bool starts_with_zero = *text == '0';
    size_t digits = copy_digits(&text, &out);
    if (digits >= 1 && digits <= 3 && !starts_with_zero) {
        for (size_t skip = 0; (skip = separator_length(text, mark)) > 0;) {
            text += skip;
            copy_digits(&text, &out);
        }
    }
    if (*text == mark) {
        text++;
        *out++ = '.';
        digits += copy_digits(&text, &out);
    }
    if (*text == 'e' || *text == 'E') {
        *out++ = *text++;
        copy_sign(&text, &out);
        if (copy_digits(&text, &out) == 0) {
            return false;
        }
    }
    *value = g_ascii_strtod(plain, NULL);
    return digits > 0 && *text == '\0' && isfinite(*value);
}

bool number_parse(const char *text, DecimalMark mark, double *value) {
    if (mark != DECIMAL_UNKNOWN) {
        return parse_with_mark(text, mark == DECIMAL_COMMA ? ',' : '.', value);
    }
    if (strchr(text, ',') == NULL && parse_with_mark(text, '.', value)) {
        return true;
    }
    double with_comma = 0;
    const bool fits_comma = parse_with_mark(text, ',', &with_comma);
    const bool fits_point = parse_with_mark(text, '.', value);
    if (fits_comma) {
        *value = with_comma;
    }
    return fits_comma != fits_point;
}

static bool is_exact_in(const char *format, double value, NumberText *out) {
    return g_ascii_strtod(g_ascii_formatd(out->text, sizeof out->text, format, value), NULL) ==
           value;
}

NumberText number_exact(double value) {
    NumberText out;
    NumberText shorter;
    /* Sixteen digits come first, since they tell which of the others can be left untried. */
    if (!is_exact_in("%.16g", value, &out)) {
        g_ascii_formatd(out.text, sizeof out.text, "%.17g", value);
        return out;
    }
    return strlen(out.text) > DBL_DIG && is_exact_in("%.15g", value, &shorter) ? shorter : out;
}

static NumberText with_decimals(double value, int decimals) {
    char format[16];
    g_snprintf(format, sizeof format, "%%.%df", decimals);
    NumberText out;
    g_ascii_formatd(out.text, sizeof out.text, format, value);
    return out;
}

NumberText number_count(int64_t count) {
    char digits[24];
    const int length = g_snprintf(digits, sizeof digits, "%" G_GINT64_FORMAT, count);
    NumberText out = {{0}};
    for (int i = 0, at = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0 && digits[i - 1] != '-') {
            out.text[at++] = ',';
        }
        out.text[at++] = digits[i];
    }
    return out;
}

NumberText number_rounded(double value) {
    const double size = fabs(value);
    if (size == 0 || (size >= 99.95 && size < 1e15)) {
        return number_count(llround(value));
    }
    if (size >= 1e-6 && size < 99.95) {
        return with_decimals(value, 2 - (int)floor(log10(size)));
    }
    NumberText out;
    g_ascii_formatd(out.text, sizeof out.text, "%.3g", value);
    return out;
}

NumberText number_percent(double share) {
    const double to_edge = 100 * fmin(share, 1 - share);
    int decimals = 0;
    if (to_edge > 0) {
        /* Two digits of the distance from 0 or 100, or one where that is already tiny. */
        const int first_digit = -(int)floor(log10(to_edge * 1.001));
        decimals = CLAMP(first_digit + (first_digit < 4 ? 1 : 0), 2, 14);
    }
    NumberText out = with_decimals(100 * share, decimals);
    g_strlcat(out.text, "%", sizeof out.text);
    return out;
}
