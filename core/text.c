#include "core/text.h"

#include <string.h>

char *text_plain_spaces(const char *text) {
    GString *plain = g_string_new(text);
    g_string_replace(plain, "\u00a0", " ", 0);
    g_string_replace(plain, "\u202f", " ", 0);
    return g_string_free(plain, FALSE);
}

/* Plain letters and digits need no Unicode tables. */
static bool is_one_plain_word(const char *text) {
    while (*text > ' ' && *text <= '~') {
        text++;
    }
    return *text == '\0';
}

char *text_key(const char *text) {
    if (is_one_plain_word(text)) {
        return g_ascii_strdown(text, -1);
    }
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *plain = g_strstrip(text_plain_spaces(valid));
    g_autofree char *folded = g_utf8_casefold(plain, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_DEFAULT_COMPOSE);
}

static char *normalise(const char *text, GNormalizeMode mode) {
    if (g_str_is_ascii(text)) {
        return g_strdup(text);
    }
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_utf8_normalize(valid, -1, mode);
}

char *text_slug(const char *text) {
    g_autofree char *composed = normalise(text, G_NORMALIZE_DEFAULT_COMPOSE);
    GString *slug = g_string_new(NULL);
    bool needs_break = false;
    for (const char *at = composed; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (!g_unichar_isalnum(character) && !g_unichar_ismark(character)) {
            needs_break = slug->len > 0;
            continue;
        }
        if (needs_break) {
            g_string_append_c(slug, '_');
        }
        needs_break = false;
        g_string_append_unichar(slug, g_unichar_tolower(character));
    }
    return g_string_free(slug, FALSE);
}

static bool starts_word(gunichar before, gunichar character, gunichar after) {
    return g_unichar_isdigit(before) != g_unichar_isdigit(character) ||
           (g_unichar_isupper(character) &&
            (g_unichar_islower(before) || (g_unichar_isupper(before) && g_unichar_islower(after))));
}

char *text_words(const char *text) {
    g_autofree char *decomposed = normalise(text, G_NORMALIZE_ALL);
    GString *words = g_string_new(NULL);
    gunichar before = 0; /* 0 between words */
    for (const char *at = decomposed; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (g_unichar_ismark(character)) {
            continue;
        }
        if (!g_unichar_isalnum(character)) {
            before = 0;
            continue;
        }
        if (words->len > 0 && (before == 0 || starts_word(before, character,
                                                          g_utf8_get_char(g_utf8_next_char(at))))) {
            g_string_append_c(words, '_');
        }
        g_string_append_unichar(words, g_unichar_tolower(character));
        before = character;
    }
    g_string_replace(words, "\u00df", "ss", 0);
    return g_string_free(words, FALSE);
}

static int place_of_part(const char *text, size_t length, const char *words) {
    for (int place = 0;; words++, place++) {
        size_t word_length = 0;
        while (words[word_length] != '|' && words[word_length] != '\0') {
            word_length++;
        }
        if (word_length == length && g_ascii_strncasecmp(text, words, length) == 0) {
            return place;
        }
        words += word_length;
        if (*words == '\0') {
            return -1;
        }
    }
}

int text_place_among(const char *text, const char *words) {
    return place_of_part(text, strlen(text), words);
}

bool text_is_one_of(const char *text, const char *words) {
    return text_place_among(text, words) >= 0;
}

bool text_slug_has(const char *slug, const char *words) {
    while (*slug != '\0') {
        const size_t length = strcspn(slug, "_");
        if (place_of_part(slug, length, words) >= 0) {
            return true;
        }
        slug += length + (slug[length] == '_' ? 1 : 0);
    }
    return false;
}

/* Besides control codes: line separators, and the marks that reorder what follows them. */
static bool disturbs_terminal(gunichar character) {
    return g_unichar_iscntrl(character) || (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

char *text_printable(const char *text) {
    if (is_one_plain_word(text)) {
        return g_strdup(text);
    }
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *out = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (disturbs_terminal(character)) {
            g_string_append_printf(out, character < 0x100 ? "\\x%02x" : "\\u%04x", character);
        } else {
            g_string_append_unichar(out, character);
        }
    }
    return g_string_free(out, FALSE);
}

char *text_shorten(const char *text, long most) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (g_utf8_strlen(valid, -1) <= most) {
        return g_steal_pointer(&valid);
    }
    g_autofree char *head = g_utf8_substring(valid, 0, most - 3);
    return g_strconcat(head, "...", NULL);
}

int text_width(const char *text) {
    int width = 0;
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (!g_unichar_iszerowidth(character)) {
            width += g_unichar_iswide(character) ? 2 : 1;
        }
    }
    return width;
}

bool text_needs_guard(const char *text) {
    text += strspn(text, "'");
    return *text != '\0' && strchr("=+-@\t\r", *text) != NULL;
}
