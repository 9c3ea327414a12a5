#include "cli/options/options.h"

#include "core/text.h"

#include <string.h>

static const OptionSpec *const TABLES[] = {COMPARE_OPTIONS, INGEST_OPTIONS, PIPELINE_OPTIONS,
                                           MODEL_OPTIONS};

const OptionSpec *option_spec_next(const OptionSpec *spec, OptionUse uses) {
    bool is_past = spec == NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(TABLES); i++) {
        for (const OptionSpec *entry = TABLES[i]; entry->name != NULL; entry++) {
            if (is_past && (entry->uses & uses) != 0) {
                return entry;
            }
            is_past |= entry == spec;
        }
    }
    return NULL;
}

const OptionSpec *option_spec_find(const char *name, OptionUse uses) {
    for (const OptionSpec *spec = NULL; (spec = option_spec_next(spec, uses)) != NULL;) {
        if (strcmp(spec->name, name) == 0) {
            return spec;
        }
    }
    return NULL;
}

/* How many characters remain once the common start and the common end are taken away. */
static size_t difference(const char *a, const char *b) {
    while (*a != '\0' && *a == *b) {
        a++;
        b++;
    }
    size_t a_length = strlen(a);
    size_t b_length = strlen(b);
    while (a_length > 0 && b_length > 0 && a[a_length - 1] == b[b_length - 1]) {
        a_length--;
        b_length--;
    }
    return MAX(a_length, b_length);
}

char *option_suggest(const char *name, OptionUse uses, const char *prefix) {
    const OptionSpec *nearest = NULL;
    size_t least = MIN(3, strlen(name));
    for (const OptionSpec *spec = NULL; (spec = option_spec_next(spec, uses)) != NULL;) {
        if (difference(name, spec->name) < least) {
            least = difference(name, spec->name);
            nearest = spec;
        }
    }
    return nearest != NULL ? g_strdup_printf("; did you mean %s%s?", prefix, nearest->name)
                           : g_strdup("");
}

static void option_free(gpointer data) {
    Option *option = data;
    g_free(option->text);
    g_free(option->origin);
    g_free(option);
}

Options *options_new(void) {
    return g_ptr_array_new_with_free_func(option_free);
}

static void append(Options *options, const OptionSpec *spec, const char *text, const char *origin) {
    Option *option = g_new(Option, 1);
    *option = (Option){spec, g_strdup(text), g_strdup(origin)};
    g_ptr_array_add(options, option);
}

bool options_add(Options *options, const OptionSpec *spec, const char *text, const char *origin,
                 GError **error) {
    const char *earlier = options_text(options, spec->name, text);
    if (!spec->is_repeatable && strcmp(earlier, text) != 0) {
        return error_set(error, ERROR_USAGE, "%s: given twice, as '%s' and as '%s'", origin,
                         earlier, text);
    }
    if (spec->type == VALUE_PATH && text[0] == '\0') {
        return error_set(error, ERROR_USAGE, "%s: the path is empty", origin);
    }
    if (spec->type != VALUE_PATH && !g_utf8_validate(text, -1, NULL)) {
        return error_set(error, ERROR_USAGE, "%s: the value is not UTF-8 text", origin);
    }
    append(options, spec, text, origin);
    return true;
}

bool option_is(const Option *option, const char *name) {
    return strcmp(option->spec->name, name) == 0;
}

const Option *options_find(const Options *options, const char *name) {
    for (guint i = 0; i < options->len; i++) {
        if (option_is(options_at(options, i), name)) {
            return options_at(options, i);
        }
    }
    return NULL;
}

const char *options_text(const Options *options, const char *name, const char *fallback) {
    const Option *option = options_find(options, name);
    return option != NULL ? option->text : fallback;
}

void options_remove(Options *options, const char *name) {
    for (guint i = options->len; i-- > 0;) {
        if (option_is(options_at(options, i), name)) {
            g_ptr_array_remove_index(options, i);
        }
    }
}

void options_overlay(Options *options, const Options *over) {
    for (guint i = 0; i < over->len; i++) {
        const char *name = options_at(over, i)->spec->name;
        if (!text_is_one_of(name, "map|metric")) {
            options_remove(options, name);
        }
    }
    for (guint i = 0; i < over->len; i++) {
        const Option *option = options_at(over, i);
        append(options, option->spec, option->text, option->origin);
    }
}

bool option_blame(const Option *option, GError **error) {
    if (option != NULL) {
        g_prefix_error(error, "%s: ", option->origin);
    }
    return false;
}

bool options_require(const Options *options, const char *name, GError **error) {
    return options_find(options, name) != NULL ||
           error_set(error, ERROR_USAGE, "--%s is needed", name);
}

bool options_exclude(const Options *options, const char *name, const char *other, GError **error) {
    const Option *option = options_find(options, name);
    return option == NULL || options_find(options, other) == NULL ||
           error_set(error, ERROR_USAGE, "%s: give either this or --%s, not both", option->origin,
                     other);
}
