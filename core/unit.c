#include "core/unit.h"

#include "core/text.h"

#include <string.h>

static const Unit UNITS[] = {
    {"bytes", "bytes|byte|b|octets", DIMENSION_DATA, 1},
    {"kB", "kb|kbyte|kbytes", DIMENSION_DATA, 1e3},
    {"MB", "mb|mbyte|mbytes", DIMENSION_DATA, 1e6},
    {"GB", "gb|gbyte|gbytes", DIMENSION_DATA, 1e9},
    {"TB", "tb|tbyte|tbytes", DIMENSION_DATA, 1e12},
    {"KiB", "kib", DIMENSION_DATA, 0x1p10},
    {"MiB", "mib", DIMENSION_DATA, 0x1p20},
    {"GiB", "gib", DIMENSION_DATA, 0x1p30},
    {"TiB", "tib", DIMENSION_DATA, 0x1p40},
    {"bit", "bit|bits", DIMENSION_DATA, 0.125},
    {"kbit", "kbit|kbits", DIMENSION_DATA, 125},
    {"Mbit", "mbit|mbits", DIMENSION_DATA, 125e3},
    {"Gbit", "gbit|gbits", DIMENSION_DATA, 125e6},
    /* Before the rates in bits, whose spellings differ from these only in case. */
    {"B/s", "byte/s|bytes/s|bytes per second", DIMENSION_DATA_RATE, 8},
    {"kB/s", "kbyte/s", DIMENSION_DATA_RATE, 8e3},
    {"MB/s", "mbyte/s", DIMENSION_DATA_RATE, 8e6},
    {"GB/s", "gbyte/s", DIMENSION_DATA_RATE, 8e9},
    {"bit/s", "bit/s|bits/s|bps|b/s|bits per second", DIMENSION_DATA_RATE, 1},
    {"kbit/s", "kbit/s|kbps|kb/s", DIMENSION_DATA_RATE, 1e3},
    {"Mbit/s", "mbit/s|mbps|mb/s", DIMENSION_DATA_RATE, 1e6},
    {"Gbit/s", "gbit/s|gbps|gb/s", DIMENSION_DATA_RATE, 1e9},
    {"%", "%|percent|pct", DIMENSION_SHARE, 1},
    {"users", "users|user|subscribers", DIMENSION_USERS, 1},
};

const Unit *unit_find(const char *text) {
    text += strspn(text, " ([");
    g_autofree char *word = g_strndup(text, strcspn(text, ")]"));
    if (g_str_has_suffix(word, "Bps")) {
        word[strlen(word) - 2] = '/';
    }
    const char *exact = strcmp(word, "KB/s") == 0 ? "kB/s" : word;
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (strcmp(exact, UNITS[i].name) == 0 || text_is_one_of(word, UNITS[i].spellings)) {
            return &UNITS[i];
        }
    }
    return NULL;
}

const Unit *unit_in_brackets(const char *header) {
    const char *bracket = strrchr(header, g_str_has_suffix(header, "]") ? '[' : '(');
    return bracket != NULL ? unit_find(bracket) : NULL;
}

MetricKind unit_kind(const Unit *unit) {
    return unit->dimension == DIMENSION_DATA ? METRIC_VOLUME : METRIC_LEVEL;
}

bool quantity_parse(const char *text, DecimalMark mark, double *value, const Unit **unit) {
    *unit = NULL;
    if (number_parse(text, mark, value)) {
        return true;
    }
    /* This turns full-width digits and no-break spaces into plain ones. */
    g_autofree char *plain = g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);
    if (plain == NULL) {
        return false;
    }
    size_t length = strlen(plain);
    while (length > 0 && !g_ascii_isdigit(plain[length - 1])) {
        length--;
    }
    if (plain[length] != '\0' && (*unit = unit_find(plain + length)) == NULL) {
        return false;
    }
    plain[length] = '\0';
    return number_parse(plain, mark, value);
}
