#include "ingest/table/row.h"

#include "core/text.h"

#include <string.h>

size_t row_filled_count(const Row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += row->cells[i][0] != '\0';
    }
    return count;
}

/* Marks of no width come along with text that was pasted, or with files that were joined. */
static bool is_padding(const char *at) {
    const gunichar character = g_utf8_get_char(at);
    return g_unichar_isspace(character) || character == 0xfeff || character == 0x200b ||
           character == 0x200e || character == 0x200f;
}

char *cell_tidy(char *text, size_t length) {
    if (cell_is_tidy(text, length)) {
        return text;
    }
    char *end = text + length;
    while (text < end && is_padding(text)) {
        text = g_utf8_next_char(text);
    }
    while (text < end && is_padding(g_utf8_prev_char(end))) {
        end = g_utf8_prev_char(end);
    }
    if (end - text >= 3 && text[0] == '=' && text[1] == '"' && strchr(text + 2, '"') == end - 1) {
        text += 2;
        end--;
    }
    *end = '\0';
    return text[0] == '\'' && text_needs_guard(text + 1) ? text + 1 : text;
}

/* Errors are translated, as #BEZUG! and #¿NOMBRE?, but keep their shape. */
bool cell_is_broken(const char *text) {
    if (text[0] != '#') {
        return text[0] == '(' && strcmp(text, CELL_UNWORKED) == 0;
    }
    const char last = text[strlen(text) - 1];
    return (last == '!' || last == '?') && strchr(text, ' ') == NULL;
}

static bool says_nothing(const char *text) {
    return text[0] == '\0' ||
           (!g_ascii_isdigit(text[0]) &&
            text_is_one_of(text, "-|--|?|null|(null)|n/a|#n/a|\\N|(empty)|(blank)|\u2013|\u2014"));
}

bool cell_is_nameless(const char *text) {
    /* As pandas writes it. Nan is a town. */
    return says_nothing(text) || cell_is_broken(text) || strcmp(text, "nan") == 0 ||
           strcmp(text, "NaN") == 0;
}

bool cell_is_empty(const char *text) {
    if (g_ascii_isdigit(text[0])) {
        return text[0] == '0' && text[1] == '0' && g_str_has_prefix(text, "0000-00-00");
    }
    return says_nothing(text) ||
           text_is_one_of(text, "na|n.a.|nan|nat|nil|none|/0|#div/0!|undefined");
}

bool cell_is_no_time(const char *text) {
    return cell_is_empty(text) || strcmp(text, "0") == 0 || g_str_has_prefix(text, "9999-12-31") ||
           g_str_has_prefix(text, "0001-01-01");
}

Answer cell_answer(const char *text) {
    if (text_is_one_of(text, "yes|y|true|t|1|x")) {
        return ANSWER_YES;
    }
    return text_is_one_of(text, "no|n|false|f|0") ? ANSWER_NO : ANSWER_NONE;
}
