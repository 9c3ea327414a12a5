#include "ingest/source/decoder.h"

#include "core/text.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

enum { LONGEST_CHARACTER = 4 };

struct Decoder {
    Bytes *bytes;
    size_t offset;
    GString *pending; /* bytes read but not decoded: the start of a character */
    const char *encoding;
    GIConv converter; /* from `encoding`, if there is one */
    bool is_done;
    EncodingGuess guess;
    bool was_carriage_return;
};

typedef struct {
    const char *bytes;
    size_t length;
    const char *name;
} Signature;

static const Signature MARKS[] = {
    {"\xef\xbb\xbf", 3, NULL},   {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"},
    {"\xff\xfe", 2, "UTF-16LE"}, {"\xfe\xff", 2, "UTF-16BE"},
};

static bool is_open(GIConv converter) {
    return (intptr_t)converter != -1;
}

bool decoder_knows(const char *encoding) {
    /* Suffixes such as //IGNORE would drop bytes in silence. */
    if (strchr(encoding, '/') != NULL) {
        return false;
    }
    GIConv converter = g_iconv_open("UTF-8", encoding);
    return is_open(converter) && g_iconv_close(converter) == 0;
}

/* Sets the encoding, and the offset at which the text begins. */
static void detect(Decoder *decoder, const char *head, size_t length) {
    for (size_t i = 0; i < G_N_ELEMENTS(MARKS); i++) {
        if (length >= MARKS[i].length && memcmp(head, MARKS[i].bytes, MARKS[i].length) == 0) {
            decoder->offset = MARKS[i].length;
            decoder->encoding = MARKS[i].name;
            return;
        }
    }
    /* With no mark, iconv would take UTF-16 to be in this machine's byte order. */
    const bool may_be_wide = decoder->encoding == NULL ||
                             text_is_one_of(decoder->encoding, "utf-16|utf16|ucs-2|unicode");
    if (may_be_wide && length == 4 && (head[0] == 0) != (head[1] == 0) &&
        (head[0] == 0) == (head[2] == 0) && (head[1] == 0) == (head[3] == 0)) {
        decoder->encoding = head[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
}

Decoder *decoder_new(Bytes *bytes, const char *encoding, GError **error) {
    char head[4];
    size_t length = 0;
    if (!bytes_read(bytes, 0, head, sizeof head, &length, error)) {
        return NULL;
    }
    g_autoptr(Decoder) decoder = g_new(Decoder, 1);
    *decoder = (Decoder){.bytes = bytes, .pending = g_string_new(NULL), .encoding = encoding};
    detect(decoder, head, length);
    if (decoder->encoding != NULL) {
        GIConv converter = g_iconv_open("UTF-8", decoder->encoding);
        if (!is_open(converter)) {
            g_set_error(error, OUTSCORE_ERROR, ERROR_INPUT, "this system can't read %s",
                        decoder->encoding);
            return NULL;
        }
        decoder->converter = converter;
    }
    return g_steal_pointer(&decoder);
}

void decoder_free(Decoder *decoder) {
    if (decoder != NULL) {
        if (decoder->converter != NULL) {
            (void)g_iconv_close(decoder->converter);
        }
        g_string_free(decoder->pending, TRUE);
        g_free(decoder);
    }
}

static bool convert(Decoder *decoder, GString *text, GError **error) {
    char *in = decoder->pending->str;
    gsize in_left = decoder->pending->len;
    gsize room = (in_left + 1) * LONGEST_CHARACTER;
    const size_t end = text->len + room;
    char *out = g_string_set_size(text, end)->str + end - room;
    /* Some converters hold a letter back in case an accent follows, until they are flushed. */
    const bool is_whole =
        g_iconv(decoder->converter, &in, &in_left, &out, &room) != (gsize)-1 &&
        (!decoder->is_done || g_iconv(decoder->converter, NULL, NULL, &out, &room) != (gsize)-1);
    const bool is_cut = !is_whole && errno != EILSEQ && !decoder->is_done;
    g_string_truncate(text, end - room);
    if (!is_whole && !is_cut) {
        return error_set(error, ERROR_INPUT, "byte %zu is not valid %s; check --encoding",
                         decoder->offset - in_left + 1, decoder->encoding);
    }
    g_string_erase(decoder->pending, 0, (gssize)(decoder->pending->len - in_left));
    return true;
}

static void append_windows_1252(GString *text, char byte) {
    /* Only in this range does it differ from Unicode. */
    g_autofree char *special = (guchar)byte >= 0x80 && (guchar)byte < 0xa0
                                   ? g_convert(&byte, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL)
                                   : NULL;
    if (special != NULL) {
        g_string_append(text, special);
    } else {
        g_string_append_unichar(text, (guchar)byte);
    }
}

static bool is_ascii(const char *bytes, size_t length) {
    uint64_t bits = 0;
    size_t at = 0;
    for (uint64_t word = 0; at + sizeof word <= length; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        bits |= word;
    }
    for (; at < length; at++) {
        bits |= (guchar)bytes[at];
    }
    return (bits & UINT64_C(0x8080808080808080)) == 0;
}

/* Western words seldom have four accented letters in a row; other scripts have little else. */
static EncodingGuess judge_guess(const char *at, const char *end) {
    int run = 0;
    while (run < 4 && at + run < end && (guchar)at[run] >= 0x80) {
        run++;
    }
    return run == 4 ? GUESS_DOUBTFUL : GUESS_LIKELY;
}

static void repair_utf8(Decoder *decoder, GString *text) {
    const char *at = decoder->pending->str;
    const char *end = at + decoder->pending->len;
    const bool is_plain = is_ascii(at, decoder->pending->len);
    while (at < end) {
        const char *valid_end = end;
        const bool is_valid = is_plain || g_utf8_validate_len(at, (gsize)(end - at), &valid_end);
        g_string_append_len(text, at, valid_end - at);
        at = valid_end;
        if (is_valid || (!decoder->is_done && end - at < LONGEST_CHARACTER)) {
            break;
        }
        decoder->guess = MAX(decoder->guess, judge_guess(at, end));
        append_windows_1252(text, *at++);
    }
    g_string_erase(decoder->pending, 0, at - decoder->pending->str);
}

/* Text in any other encoding is hardly ever valid UTF-8 once it goes beyond ASCII. */
static void check_given_encoding(Decoder *decoder) {
    const GString *pending = decoder->pending;
    const char *valid_end = NULL;
    (void)g_utf8_validate_len(pending->str, pending->len, &valid_end);
    const size_t valid = (size_t)(valid_end - pending->str);
    if (pending->len - valid < LONGEST_CHARACTER && !is_ascii(pending->str, valid) &&
        g_ascii_strncasecmp(decoder->encoding, "utf", 3) != 0) {
        decoder->guess = GUESS_OVERRULED;
    }
}

static void unify_line_ends(Decoder *decoder, GString *text, size_t from) {
    if (!decoder->was_carriage_return && memchr(text->str + from, '\r', text->len - from) == NULL) {
        return;
    }
    size_t kept = from;
    for (size_t i = from; i < text->len; i++) {
        const char character = text->str[i];
        if (character == '\r') {
            text->str[kept++] = '\n';
        } else if (character != '\n' || !decoder->was_carriage_return) {
            text->str[kept++] = character;
        }
        decoder->was_carriage_return = character == '\r';
    }
    g_string_truncate(text, kept);
}

bool decoder_read(Decoder *decoder, size_t size, GString *text, GError **error) {
    const size_t held = decoder->pending->len;
    size_t count = 0;
    /* Small files are opened several times over, and should not pay for a large buffer. */
    g_string_set_size(decoder->pending, held + MIN(size, bytes_size(decoder->bytes)));
    if (!bytes_read(decoder->bytes, decoder->offset, decoder->pending->str + held, size, &count,
                    error)) {
        return false;
    }
    g_string_truncate(decoder->pending, held + count);
    decoder->offset += count;
    decoder->is_done = count < size;
    const size_t from = text->len;
    if (decoder->converter != NULL) {
        check_given_encoding(decoder);
    }
    if (decoder->converter == NULL) {
        repair_utf8(decoder, text);
    } else if (!convert(decoder, text, error)) {
        return false;
    }
    if (memchr(text->str + from, '\0', text->len - from) != NULL) {
        return error_set(error, ERROR_INPUT,
                         "it holds zero bytes, so it is not text; save it as CSV or xlsx, "
                         "or name its encoding with --encoding");
    }
    unify_line_ends(decoder, text, from);
    return true;
}

double decoder_share_done(const Decoder *decoder) {
    return (double)decoder->offset / (double)MAX(1, bytes_size(decoder->bytes));
}

bool decoder_is_done(const Decoder *decoder) {
    return decoder->is_done;
}

EncodingGuess decoder_guess(const Decoder *decoder) {
    return decoder->guess;
}

const char *decoder_encoding(const Decoder *decoder) {
    if (decoder->encoding != NULL) {
        return decoder->encoding;
    }
    return decoder->guess == GUESS_NONE ? "UTF-8" : "Windows-1252";
}
