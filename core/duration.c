#include "core/duration.h"

#include "core/text.h"

#include <string.h>

static const struct {
    const char *words;
    double seconds;
} UNITS[] = {
    {"ms|msec|millis|millisecond|milliseconds", 0.001},
    {"s|sec|secs|second|seconds|seg|segundos|secondes|sek|sekunden|detik", 1},
    {"m|mn|min|mins|minute|minutes|minuto|minutos|minuten|menit", MINUTE},
    {"h|hr|hrs|hour|hours|hora|horas|heure|heures|std|stunden|jam", HOUR},
    {"d|day|days|dia|dias|jour|jours|tage|hari", DAY},
    {"w|wk|week|weeks", WEEK},
    {"y|yr|year|years", YEAR},
};

/* Longer than any outage or forecast, and short enough to add to an Instant. */
#define LONGEST_DURATION (1e6 * YEAR)

double duration_unit(const char *word) {
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (text_is_one_of(word, UNITS[i].words)) {
            return UNITS[i].seconds;
        }
    }
    return 0;
}

/* H:MM or H:MM:SS. Two parts are minutes and seconds only where the column's unit says so. */
static bool parse_clock(const char *text, double bare_unit, double *seconds) {
    g_auto(GStrv) parts = g_strsplit(text, ":", 4);
    const guint count = g_strv_length(parts);
    double scale = count == 2 && bare_unit > 0 && bare_unit < HOUR ? MINUTE : HOUR;
    for (guint i = 0; i < count; i++) {
        double value = 0;
        if (!g_ascii_isdigit(parts[i][0]) || !number_parse(parts[i], DECIMAL_UNKNOWN, &value) ||
            (i > 0 && value >= 60)) {
            return false;
        }
        *seconds += value * scale;
        scale /= 60;
    }
    return count <= 3;
}

/* One amount with its unit. In ISO 8601, M before the T means months, which have no length. */
static bool take_term(const char **at, DecimalMark mark, bool m_is_months, double *seconds) {
    g_autofree char *amount = g_strndup(*at, strspn(*at, "0123456789.,"));
    *at += strlen(amount);
    *at += strspn(*at, " ");
    size_t letters = 0;
    while (g_ascii_isalpha((*at)[letters]) && !(m_is_months && (*at)[letters] == 'T')) {
        letters++;
    }
    g_autofree char *word = g_strndup(*at, letters);
    *at += letters;
    *at += strspn(*at, ", ");
    double value = 0;
    if (!number_parse(amount, mark, &value) || (m_is_months && strcmp(word, "M") == 0)) {
        return false;
    }
    *seconds += value * duration_unit(word);
    return duration_unit(word) > 0;
}

static bool parse_terms(const char *at, DecimalMark mark, double bare_unit, double *seconds) {
    const char *start = at;
    const bool is_iso = *at == 'P';
    /* Outside ISO 8601, monitoring tools write 1M for a month; only 1H 30M is plainly minutes. */
    bool m_is_months = is_iso || strpbrk(at, "HS") == NULL;
    at += is_iso ? 1 : 0;
    do {
        if (is_iso && *at == 'T') {
            m_is_months = false;
            at++;
        }
        if (at[strspn(at, "0123456789")] == ':') {
            return parse_clock(at, bare_unit, seconds);
        }
        /* As in 2h20. */
        if (at > start && at[-1] == 'h' && strlen(at) == 2 && strspn(at, "0123456789") == 2) {
            *seconds += (double)g_ascii_strtoll(at, NULL, 10) * MINUTE;
            return true;
        }
        if (!take_term(&at, mark, m_is_months, seconds)) {
            return false;
        }
        bare_unit = 0; /* in "2 days 04:30" the clock begins with hours */
    } while (*at != '\0');
    return true;
}

DurationStatus duration_parse(const char *text, DecimalMark mark, double bare_unit,
                              double *seconds) {
    double bare = 0;
    *seconds = 0;
    if (number_parse(text, mark, &bare)) {
        if (bare > 0 && bare_unit == 0) {
            return DURATION_NEEDS_UNIT;
        }
        *seconds = bare * bare_unit;
    } else if (!parse_terms(text, mark, bare_unit, seconds)) {
        return DURATION_INVALID;
    }
    return bare >= 0 && *seconds <= LONGEST_DURATION ? DURATION_OK : DURATION_INVALID;
}

NumberText duration_format(double hours) {
    const double seconds = hours * HOUR;
    const char *unit = " h";
    double amount = hours;
    if (seconds > 0 && seconds < MINUTE) {
        unit = " s";
        amount = seconds;
    } else if (seconds > 0 && seconds < HOUR) {
        unit = " min";
        amount = seconds / MINUTE;
    }
    NumberText out = number_rounded(amount);
    g_strlcat(out.text, unit, sizeof out.text);
    return out;
}

double duration_unit_in_header(const char *header) {
    g_autofree char *slug = text_words(header);
    g_auto(GStrv) words = g_strsplit(slug, "_", 0);
    double unit = strstr(slug, "mm_ss") != NULL && !text_slug_has(slug, "h|hh") ? MINUTE : 0;
    for (guint i = 0; words[i] != NULL && unit == 0; i++) {
        unit = duration_unit(words[i]);
    }
    return unit;
}
