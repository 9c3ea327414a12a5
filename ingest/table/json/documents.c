#include "ingest/table/json/documents.h"

#include "core/text.h"
#include "ingest/limits.h"
#include "ingest/source/decoder.h"

#include <string.h>

enum { CHUNK_SIZE = 64 * 1024, LONGEST_INTEGER = 18, HEAD_SIZE = 512 };
static const char SPACES[] = " \t\n";

struct Documents {
    Decoder *decoder;
    GString *text;
    size_t position;
    int64_t line;
    size_t size_read;
    bool has_lines; /* the last sound document was an object on one line */
    GError *fault;  /* of the last document */

    /* Of the document that is being cut out of the text. */
    GString *document;
    int64_t first_line;
    int depth;
    int values;
    size_t word; /* where a number or a word such as null began; 0 outside one */
    bool is_in_string;
    bool is_escaped;
};

bool documents_are_json(Bytes *bytes, const char *encoding) {
    g_autoptr(Decoder) decoder = decoder_new(bytes, encoding, NULL);
    g_autoptr(GString) head = g_string_new(NULL);
    if (decoder == NULL || !decoder_read(decoder, HEAD_SIZE, head, NULL)) {
        return false;
    }
    /* A CSV header may well begin with [Site], and a log with [2025-03-14. */
    const char *first = head->str + strspn(head->str, SPACES);
    const char *seconds = *first == '{' ? "\"}" : *first == '[' ? "{[\"]" : NULL;
    return seconds != NULL && strchr(seconds, first[1 + strspn(first + 1, SPACES)]) != NULL;
}

Documents *documents_open(Bytes *bytes, const char *encoding, GError **error) {
    Decoder *decoder = decoder_new(bytes, encoding, error);
    if (decoder == NULL) {
        return NULL;
    }
    Documents *documents = g_new(Documents, 1);
    *documents =
        (Documents){decoder, g_string_new(NULL), .line = 1, .document = g_string_new(NULL)};
    return documents;
}

void documents_free(Documents *documents) {
    decoder_free(documents->decoder);
    g_string_free(documents->text, TRUE);
    g_string_free(documents->document, TRUE);
    g_clear_error(&documents->fault);
    g_free(documents);
}

size_t documents_size_read(const Documents *documents) {
    return documents->size_read;
}

/* Jansson takes neither Python's NaN nor an integer beyond 64 bits, but both can be text. */
static void end_word(Documents *documents) {
    GString *document = documents->document;
    const char *word = document->str + documents->word;
    const size_t digits = strspn(word, "-0123456789");
    if (digits > LONGEST_INTEGER ? word[digits] == '\0'
                                 : digits <= 1 && text_is_one_of(word + digits, "NaN|Infinity")) {
        g_string_insert_c(document, (gssize)documents->word, '"');
        g_string_append_c(document, '"');
    }
    documents->word = 0;
}

static bool opens_value(char character) {
    return character == '{' || character == '[';
}

static void take_character(Documents *documents, char character) {
    if (documents->is_in_string) {
        documents->is_in_string = documents->is_escaped || character != '"';
        documents->is_escaped = !documents->is_escaped && character == '\\';
    } else if (g_ascii_isalnum(character) || character == '.' || character == '-' ||
               character == '+') {
        documents->word = documents->word > 0 ? documents->word : documents->document->len;
    } else {
        if (documents->word > 0) {
            end_word(documents);
        }
        const bool opens = opens_value(character);
        documents->is_in_string = character == '"';
        documents->depth += opens - (character == '}' || character == ']');
        documents->values += opens || character == ',';
    }
    g_string_append_c(documents->document, character);
}

/* Each of these errors begins so that it is not taken for one about a record. */
static bool fail_at(int64_t line, const char *fault, GError **error) {
    return error_set(error, ERROR_INPUT, "can't read the JSON at its line %" G_GINT64_FORMAT ": %s",
                     line, fault);
}

static bool check_limits(const Documents *documents, GError **error) {
    if (documents->depth > DEEPEST_JSON) {
        return error_set(error, ERROR_INPUT, "its JSON is nested over the limit of %d levels",
                         DEEPEST_JSON);
    }
    return (documents->document->len <= (size_t)MOST_JSON_MIB << 20 &&
            documents->values <= MOST_JSON_VALUES) ||
           error_set(error, ERROR_INPUT,
                     "it is over the limit of %d MiB or %d values for one JSON document; export "
                     "JSON lines, which have no such limit, or shorter periods",
                     MOST_JSON_MIB, MOST_JSON_VALUES);
}

/* Leaves `document` empty at the end. Among JSON lines, one that begins an object ends the last. */
static bool cut_document(Documents *documents, GError **error) {
    GString *document = g_string_truncate(documents->document, 0);
    documents->values = documents->depth = 0;
    documents->word = 0;
    documents->is_in_string = documents->is_escaped = false;
    while (document->len == 0 || documents->depth > 0 || !opens_value(document->str[0])) {
        if (documents->position == documents->text->len) {
            documents->position = 0;
            if (decoder_is_done(documents->decoder)) {
                g_string_truncate(documents->text, 0);
                return true;
            }
            if (!decoder_read(documents->decoder, CHUNK_SIZE, g_string_truncate(documents->text, 0),
                              error)) {
                return false;
            }
            continue;
        }
        const char character = documents->text->str[documents->position];
        if (documents->has_lines && character == '{' && document->len > 0 &&
            document->str[document->len - 1] == '\n') {
            return true;
        }
        documents->position++;
        documents->line += character == '\n';
        if (document->len == 0 && (g_ascii_isspace(character) || character == ',')) {
            continue;
        }
        if (document->len == 0 && !opens_value(character) && !documents->has_lines) {
            return fail_at(documents->line, "it goes on with something else", error);
        }
        documents->first_line = document->len == 0 ? documents->line : documents->first_line;
        take_character(documents, character);
        if (!check_limits(documents, error)) {
            return false;
        }
    }
    return true;
}

bool documents_next(Documents *documents, json_t **document, GError **error) {
    *document = NULL;
    if (!cut_document(documents, error)) {
        return false;
    }
    const GString *text = documents->document;
    documents->size_read += text->len;
    if (text->len == 0) {
        return documents->fault == NULL ||
               error_set(error, ERROR_INPUT, "%s", documents->fault->message);
    }
    g_clear_error(&documents->fault);
    json_error_t fault;
    /* Of two records under one key, the first would be lost in silence. */
    *document = json_loadb(text->str, text->len, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &fault);
    if (*document != NULL) {
        documents->has_lines =
            json_is_object(*document) && documents->line == documents->first_line;
        return true;
    }
    g_autofree char *words = g_utf8_make_valid(fault.text, -1);
    /* Lines that were taken for one document would be lost as one. */
    const bool is_line =
        documents->has_lines &&
        strspn(text->str + strcspn(text->str, "\n"), SPACES) + strcspn(text->str, "\n") ==
            text->len;
    (void)fail_at(documents->first_line + (is_line ? 0 : fault.line - 1),
                  json_error_code(&fault) == json_error_premature_end_of_input
                      ? "it is cut short; fetch it again"
                      : words,
                  is_line ? &documents->fault : error);
    *document = is_line ? json_string_nocheck(documents->fault->message) : NULL;
    return is_line;
}
