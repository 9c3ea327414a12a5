#include "model/blocks/structure.h"

#include "core/text.h"

#include <string.h>

#define PUNCTUATION "(),;*\""
#define SPACES " \t\r\n"

typedef struct {
    const char *text;
    const char *at;
    int depth;
    Structure *structure;
    GHashTable *outermost;
    GHashTable *scope;  /* name to part, within the copy being read */
    GHashTable *copies; /* name to how many copies of it there are */
} Parser;

static GHashTable *names_new(void) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

/* The number kept under a name, which starts at 0. */
static guint *names_slot(GHashTable *names, const char *name) {
    g_autofree char *key = text_key(name);
    guint *slot = g_hash_table_lookup(names, key);
    if (slot == NULL) {
        slot = g_new0(guint, 1);
        g_hash_table_insert(names, g_steal_pointer(&key), slot);
    }
    return slot;
}

static long position_of(const Parser *parser, const char *place) {
    return g_utf8_pointer_to_offset(parser->text, place) + 1;
}

G_GNUC_PRINTF(4, 5)
static void complain(const Parser *parser, const char *place, GError **error, const char *format,
                     ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *rest = text_shorten(place, 24);
    g_autofree char *where = *place != '\0' ? g_strdup_printf("'%s'", rest) : g_strdup("the end");
    (void)error_set(error, ERROR_USAGE, "character %ld, at %s: %s", position_of(parser, place),
                    where, problem);
}

#define refuse(...) (complain(__VA_ARGS__), false)

static char peek(Parser *parser) {
    parser->at += strspn(parser->at, SPACES);
    return *parser->at;
}

static bool take(Parser *parser, char mark) {
    const bool is_there = peek(parser) == mark;
    parser->at += is_there ? 1 : 0;
    return is_there;
}

static bool read_quoted(Parser *parser, GString *word, GError **error) {
    const char *opening = parser->at++;
    for (; parser->at[0] != '"' || parser->at[1] == '"'; parser->at++) {
        if (*parser->at == '\0') {
            return refuse(parser, opening, error, "this quote is never closed");
        }
        parser->at += *parser->at == '"' ? 1 : 0;
        g_string_append_c(word, *parser->at);
    }
    parser->at++;
    return true;
}

static char *read_word(Parser *parser, GError **error) {
    g_autoptr(GString) word = g_string_new(NULL);
    const bool is_quoted = peek(parser) == '"';
    const char *start = parser->at;
    if (!is_quoted) {
        parser->at += strcspn(start, PUNCTUATION);
        g_string_append_len(word, start, parser->at - start);
    } else if (!read_quoted(parser, word, error)) {
        return NULL;
    }
    if (g_strstrip(word->str)[0] == '\0') {
        complain(parser, start, error, "expected a name");
        return NULL;
    }
    return g_strdup(word->str);
}

/* Appends the gate, and names it as one of `siblings`. */
static bool add_gate(Parser *parser, Gate gate, GArray *siblings, GError **error) {
    GArray *gates = parser->structure->gates;
    g_array_append_val(siblings, gates->len);
    g_array_append_val(gates, gate);
    return gates->len <= STRUCTURE_MOST_GATES ||
           refuse(parser, parser->at, error, "past the limit of %d names and groups",
                  STRUCTURE_MOST_GATES);
}

static bool add_leaf(Parser *parser, const char *name, const char *place, GArray *siblings,
                     GError **error) {
    GArray *parts = parser->structure->parts;
    guint *number = names_slot(parser->scope, name);
    if (*number == 0) {
        if (parts->len == STRUCTURE_MOST_COMPONENTS) {
            return refuse(parser, place, error, "past the limit of %d components",
                          STRUCTURE_MOST_COMPONENTS);
        }
        char *label = parser->scope == parser->outermost
                          ? g_strdup(name)
                          : g_strdup_printf("%s#%u", name, ++*names_slot(parser->copies, name));
        const Part part = {g_strdup(name), label, position_of(parser, place)};
        g_array_append_val(parts, part);
        *number = parts->len;
    }
    return add_gate(parser, (Gate){.part = *number - 1}, siblings, error);
}

static bool parse_count(const Parser *parser, const char *word, const char *place, guint *count,
                        GError **error) {
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(word, 10, 1, STRUCTURE_MOST_COMPONENTS, &number, NULL)) {
        return refuse(parser, place, error, "expected a whole number from 1 to the limit of %d",
                      STRUCTURE_MOST_COMPONENTS);
    }
    *count = (guint)number;
    return true;
}

static bool read_item(Parser *parser, GArray *siblings, GError **error);

/* Reads the same text once for each copy, each time with names of its own. */
static bool read_copies(Parser *parser, guint count, GArray *siblings, GError **error) {
    const char *start = parser->at;
    GHashTable *outer = parser->scope;
    bool ok = true;
    for (guint i = 0; ok && i < count; i++) {
        g_autoptr(GHashTable) scope = names_new();
        parser->scope = scope;
        parser->at = start;
        ok = read_item(parser, siblings, error);
    }
    parser->scope = outer;
    return ok;
}

static bool read_need(Parser *parser, guint *need, GError **error) {
    const char *place = parser->at;
    g_autofree char *word = read_word(parser, error);
    return word != NULL && parse_count(parser, word, place, need, error) &&
           (take(parser, ',') || refuse(parser, parser->at, error, "expected ',' after kofn's K"));
}

static bool read_group(Parser *parser, const char *kind, const char *place, GArray *siblings,
                       GError **error) {
    if (!text_is_one_of(kind, "series|parallel|kofn")) {
        return refuse(parser, place, error, "expected series, parallel or kofn before '('");
    }
    guint need = 1;
    if (text_is_one_of(kind, "kofn") && !read_need(parser, &need, error)) {
        return false;
    }
    g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(guint));
    do {
        if (!read_item(parser, inputs, error)) {
            return false;
        }
    } while (take(parser, ','));
    if (!take(parser, ')')) {
        return *parser->at == '\0' ? refuse(parser, place, error, "its '(' is never closed by ')'")
                                   : refuse(parser, parser->at, error, "expected ',' or ')'");
    }
    if (need > inputs->len) {
        return refuse(parser, place, error, "K is %u, but there are only %u to choose from", need,
                      inputs->len);
    }
    need = text_is_one_of(kind, "series") ? inputs->len : need;
    return add_gate(parser, (Gate){.need = need, .inputs = g_array_ref(inputs)}, siblings, error);
}

static bool read_after_word(Parser *parser, const char *word, const char *place, GArray *siblings,
                            GError **error) {
    if (take(parser, '(')) {
        return read_group(parser, word, place, siblings, error);
    }
    if (!take(parser, '*')) {
        return add_leaf(parser, word, place, siblings, error);
    }
    if (parser->depth == 1) {
        return refuse(parser, place, error, "copies belong inside series, parallel or kofn");
    }
    guint count = 0;
    return parse_count(parser, word, place, &count, error) &&
           read_copies(parser, count, siblings, error);
}

static bool read_item(Parser *parser, GArray *siblings, GError **error) {
    const char *place = parser->at + strspn(parser->at, SPACES);
    if (parser->depth > STRUCTURE_DEEPEST) {
        return refuse(parser, place, error, "past the limit of %d levels", STRUCTURE_DEEPEST);
    }
    g_autofree char *word = read_word(parser, error);
    parser->depth++;
    const bool ok = word != NULL && read_after_word(parser, word, place, siblings, error);
    parser->depth--;
    return ok;
}

static bool read_path(Parser *parser, GArray *siblings, GError **error) {
    g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(guint));
    do {
        const char *place = parser->at + strspn(parser->at, SPACES);
        g_autofree char *name = read_word(parser, error);
        if (name == NULL || !add_leaf(parser, name, place, inputs, error)) {
            return false;
        }
    } while (take(parser, ','));
    return add_gate(parser, (Gate){.need = inputs->len, .inputs = g_array_ref(inputs)}, siblings,
                    error);
}

static bool read_paths(Parser *parser, GArray *siblings, GError **error) {
    g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(guint));
    do {
        if (!read_path(parser, inputs, error)) {
            return false;
        }
    } while (take(parser, ';') && peek(parser) != '\0');
    return add_gate(parser, (Gate){.need = 1, .inputs = g_array_ref(inputs)}, siblings, error);
}

static bool read_end(Parser *parser, GError **error) {
    return peek(parser) == '\0' ||
           refuse(parser, parser->at, error, "%s",
                  *parser->at == ')' ? "this ')' closes nothing" : "expected the end");
}

static Structure *parse(const char *text, bool (*read)(Parser *, GArray *, GError **),
                        GError **error) {
    g_autoptr(Structure) structure = g_new(Structure, 1);
    *structure = (Structure){g_array_new(FALSE, FALSE, sizeof(Part)),
                             g_array_new(FALSE, FALSE, sizeof(Gate))};
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GHashTable) scope = names_new();
    g_autoptr(GHashTable) copies = names_new();
    g_autoptr(GArray) top = g_array_new(FALSE, FALSE, sizeof(guint));
    Parser parser = {valid, valid, 0, structure, scope, scope, copies};
    return read(&parser, top, error) && read_end(&parser, error) ? g_steal_pointer(&structure)
                                                                 : NULL;
}

Structure *structure_parse(const char *expression, GError **error) {
    return parse(expression, read_item, error);
}

Structure *structure_parse_paths(const char *paths, GError **error) {
    return parse(paths, read_paths, error);
}

void structure_free(Structure *structure) {
    if (structure == NULL) {
        return;
    }
    for (guint i = 0; i < structure->parts->len; i++) {
        g_free(structure_part(structure, i)->name);
        g_free(structure_part(structure, i)->label);
    }
    for (guint i = 0; i < structure->gates->len; i++) {
        g_clear_pointer(&g_array_index(structure->gates, Gate, i).inputs, g_array_unref);
    }
    g_array_unref(structure->parts);
    g_array_unref(structure->gates);
    g_free(structure);
}
