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

static bool is_plain(char character) {
    return (character > '\'' && character != '=' && character < 0x7f);
}

char *cell_tidy(char *text, size_t length) {
    if (length == 0 || (is_plain(text[0]) && is_plain(text[length - 1]))) {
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

bool cell_is_nameless(const char *text) {
    return text[0] == '\0' ||
           (!g_ascii_isdigit(text[0]) &&
            text_is_one_of(text, "-|--|?|null|(null)|n/a|#n/a|\\N|(empty)|(blank)|\u2013|\u2014"));
}

bool cell_is_empty(const char *text) {
    if (g_ascii_isdigit(text[0])) {
        return text[0] == '0' && text[1] == '0' && g_str_has_prefix(text, "0000-00-00");
    }
    return cell_is_nameless(text) ||
           text_is_one_of(text, "na|n.a.|nan|nat|nil|none|/0|#div/0!|undefined");
}

size_t cell_length_less_midnight(const char *text) {
    static const char *const MIDNIGHTS[] = {" 00:00:00", "T00:00:00", " 00:00:00.000", " 00:00",
                                            " 0:00",     " 0:00:00",  " 12:00:00 AM"};
    for (size_t i = 0; i < G_N_ELEMENTS(MIDNIGHTS); i++) {
        if (g_str_has_suffix(text, MIDNIGHTS[i])) {
            return strlen(text) - strlen(MIDNIGHTS[i]);
        }
    }
    return strlen(text);
}

bool cell_is_bare_hour(const char *text) {
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= 2 && text[digits] == '\0';
}

Answer cell_answer(const char *text) {
    if (text_is_one_of(text, "yes|y|true|t|1|x")) {
        return ANSWER_YES;
    }
    return text_is_one_of(text, "no|n|false|f|0") ? ANSWER_NO : ANSWER_NONE;
}
