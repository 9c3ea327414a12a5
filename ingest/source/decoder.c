#include "ingest/source/decoder.h"

#include "core/text.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

enum { LONGEST_CHARACTER = 4, SEARCH_BYTES = 512 };

struct Decoder {
    Bytes *bytes;
    size_t start; /* of the text, after any byte-order mark */
    size_t offset;
    size_t end;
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
            decoder->start = MARKS[i].length;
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

/* Takes the bytes, the encoding and the range. */
static Decoder *open_like(Decoder model, GError **error) {
    if (model.encoding != NULL) {
        model.converter = g_iconv_open("UTF-8", model.encoding);
        if (!is_open(model.converter)) {
            g_set_error(error, OUTSCORE_ERROR, ERROR_INPUT, "this system can't read %s",
                        model.encoding);
            return NULL;
        }
    }
    model.offset = model.start;
    model.pending = g_string_new(NULL);
    return g_memdup2(&model, sizeof model);
}

Decoder *decoder_new(Bytes *bytes, const char *encoding, GError **error) {
    char head[4];
    size_t length = 0;
    if (!bytes_read(bytes, 0, head, sizeof head, &length, error)) {
        return NULL;
    }
    Decoder model = {.bytes = bytes, .end = bytes_size(bytes), .encoding = encoding};
    detect(&model, head, length);
    return open_like(model, error);
}

/* Moves `offset`, at which a character begins, past the next line feed within `reach` bytes. */
static bool pass_line_feed(const Decoder *decoder, size_t reach, size_t *offset) {
    gsize width = 1;
    g_autofree char *feed = decoder->encoding != NULL
                                ? g_convert("\n", 1, decoder->encoding, "UTF-8", NULL, &width, NULL)
                                : g_strdup("\n");
    char bytes[SEARCH_BYTES];
    size_t count = 0;
    for (const size_t limit = *offset + reach; feed != NULL && *offset < limit; *offset += count) {
        if (!bytes_read(decoder->bytes, *offset, bytes, sizeof bytes, &count, NULL)) {
            return false;
        }
        for (size_t i = 0; i + width <= count; i += width) {
            if (memcmp(bytes + i, feed, width) == 0) {
                *offset += i + width;
                return true;
            }
        }
        if (count < sizeof bytes) {
            *offset = decoder->end;
            return true;
        }
    }
    return false;
}

Decoder *decoder_cut_part(const Decoder *whole, size_t size, size_t *offset) {
    const size_t start = MAX(*offset, whole->start);
    size_t end = start + size / LONGEST_CHARACTER * LONGEST_CHARACTER;
    if (start >= whole->end || !pass_line_feed(whole, size, &end)) {
        return NULL;
    }
    *offset = end;
    return open_like(
        (Decoder){.bytes = whole->bytes, .start = start, .end = end, .encoding = whole->encoding},
        NULL);
}

bool decoder_pass_part(Decoder *whole, const Decoder *part) {
    whole->guess = MAX(whole->guess, part->guess);
    if (whole->offset > part->end) {
        return false;
    }
    whole->offset = part->end;
    whole->was_carriage_return = false;
    g_string_truncate(whole->pending, 0);
    if (whole->converter != NULL) {
        /* Forgets a letter that it holds back. */
        (void)g_iconv(whole->converter, NULL, NULL, NULL, NULL);
    }
    return true;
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
    while (at < end) {
        const char *valid_end = end;
        const bool is_valid = g_utf8_validate_len(at, (gsize)(end - at), &valid_end);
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
    char *kept = text->str + from;
    const char *end = text->str + text->len;
    for (const char *at = kept; at < end;) {
        at += decoder->was_carriage_return && *at == '\n';
        const char *found = memchr(at, '\r', (size_t)(end - at));
        const size_t length = (size_t)((found != NULL ? found : end) - at);
        kept = (char *)memmove(kept, at, length) + length;
        at += length;
        decoder->was_carriage_return = found != NULL;
        if (found != NULL) {
            *kept++ = '\n';
            at++;
        }
    }
    g_string_truncate(text, (gsize)(kept - text->str));
}

/* Turns the raw bytes at the end of `text` into UTF-8. Most are ASCII, and stay where they are. */
static bool decode_from(Decoder *decoder, GString *text, size_t from, GError **error) {
    if (decoder->converter == NULL && decoder->pending->len == 0 &&
        is_ascii(text->str + from, text->len - from)) {
        return true;
    }
    g_string_append_len(decoder->pending, text->str + from, (gssize)(text->len - from));
    g_string_truncate(text, from);
    if (decoder->converter == NULL) {
        repair_utf8(decoder, text);
        return true;
    }
    check_given_encoding(decoder);
    return convert(decoder, text, error);
}

bool decoder_read(Decoder *decoder, size_t size, GString *text, GError **error) {
    const size_t from = text->len;
    size_t count = MIN(size, decoder->end - decoder->offset);
    char *room = g_string_set_size(text, from + count)->str + from;
    if (!bytes_read(decoder->bytes, decoder->offset, room, count, &count, error)) {
        g_string_truncate(text, from);
        return false;
    }
    decoder->offset += count;
    decoder->is_done = count < size;
    if (!decode_from(decoder, text, from, error)) {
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
