#include "cli/pipeline/config.h"

#include "cli/model/section.h"
#include "core/text.h"
#include "ingest/source/decoder.h"

#include <string.h>

enum { LARGEST_CONFIG = 1024 * 1024 };

typedef struct {
    Config *config;
    const char *path;
    Options *target;
    int line;
    OptionUse uses; /* of the keys that the target takes */
    const char *heading;
} Reader;

static void clear_section(gpointer data) {
    Section *section = data;
    g_free(section->name);
    g_ptr_array_unref(section->options);
}

static GArray *sections_new(void) {
    GArray *sections = g_array_new(FALSE, FALSE, sizeof(Section));
    g_array_set_clear_func(sections, clear_section);
    return sections;
}

Config config_new(void) {
    return (Config){options_new(), sections_new(), model_sections_new(), sections_new()};
}

void config_clear(Config *config) {
    g_clear_pointer(&config->options, g_ptr_array_unref);
    g_clear_pointer(&config->sources, g_array_unref);
    g_clear_pointer(&config->models, g_array_unref);
    g_clear_pointer(&config->comparisons, g_array_unref);
}

static bool open_model(Reader *reader, const char *heading, GError **error) {
    GArray *models = reader->config->models;
    if (!model_sections_open(models, heading, error)) {
        g_prefix_error(error, "%s: line %d: ", reader->path, reader->line);
        return false;
    }
    const ModelSection *section = &g_array_index(models, ModelSection, models->len - 1);
    reader->target = section->options;
    reader->uses = model_section_uses(section);
    return true;
}

static bool open_named(Reader *reader, GArray *sections, const char *name, OptionUse uses,
                       GError **error) {
    bool is_taken = name[0] == '\0';
    for (guint i = 0; i < sections->len; i++) {
        is_taken |= strcmp(g_array_index(sections, Section, i).name, name) == 0;
    }
    if (is_taken) {
        return error_set(error, ERROR_USAGE, "%s: line %d: each section needs a name of its own",
                         reader->path, reader->line);
    }
    const Section section = {g_strdup(name), options_new()};
    g_array_append_val(sections, section);
    reader->target = section.options;
    reader->uses = uses;
    return true;
}

static bool starts_with_word(const char *text, const char *word) {
    return g_ascii_strncasecmp(text, word, strlen(word)) == 0 &&
           g_ascii_isspace(text[strlen(word)]);
}

static bool open_section(Reader *reader, char *line, GError **error) {
    char *closing = strchr(line, ']');
    const char *rest = closing != NULL ? closing + 1 + strspn(closing + 1, " \t") : "";
    if (closing == NULL || strchr("#;", *rest) == NULL) {
        return error_set(error, ERROR_USAGE, "%s: line %d: a section's name stands as [NAME]",
                         reader->path, reader->line);
    }
    *closing = '\0';
    char *name = g_strstrip(line + 1);
    if (text_is_one_of(name, "outscore|general|global")) {
        reader->target = reader->config->options;
        reader->uses = FOR_CONFIG;
        return true;
    }
    if (starts_with_word(name, "model")) {
        return open_model(reader, g_strchug(name + strlen("model")), error);
    }
    if (starts_with_word(name, "compare") || text_is_one_of(name, "compare")) {
        reader->heading = name;
        g_autofree char *title = g_strchug(text_printable(name + strlen("compare")));
        return open_named(reader, reader->config->comparisons,
                          title[0] != '\0' ? title : "The change", FOR_COMPARISON, error);
    }
    name = g_str_has_prefix(name, "source ") ? g_strchug(name + strlen("source ")) : name;
    return open_named(reader, reader->config->sources, name, FOR_SOURCE, error);
}

/* Takes off quotes, or else a comment that follows the value. A header such as "Ticket #" or
 * "Site #2" stays whole, because a comment has a space on both sides of its sign. */
static char *bare_value(char *value, const char *comment_signs) {
    value = g_strchug(value);
    char *closing = value[0] == '"' || value[0] == '\'' ? strrchr(value + 1, value[0]) : NULL;
    if (closing != NULL && strchr(comment_signs, closing[1 + strspn(closing + 1, " \t")]) != NULL) {
        *closing = '\0';
        return value + 1;
    }
    for (char *at = value; *at != '\0'; at++) {
        if (g_ascii_isspace(at[0]) && at[1] != '\0' && strchr(comment_signs, at[1]) != NULL &&
            g_ascii_isspace(at[2])) {
            *at = '\0';
            break;
        }
    }
    return g_strchomp(value);
}

static char *resolve_path(const char *config_path, const char *value) {
    g_autofree char *folder = g_path_get_dirname(config_path);
    if (g_str_has_prefix(value, "~/")) {
        return g_build_filename(g_get_home_dir(), value + 1, NULL);
    }
    const bool stands_alone = value[0] == '\0' || strcmp(value, "-") == 0 ||
                              g_path_is_absolute(value) || strcmp(folder, ".") == 0;
    return stands_alone ? g_strdup(value) : g_build_filename(folder, value, NULL);
}

static char *resolve_value(const Reader *reader, const OptionSpec *spec, const char *value) {
    const char *path = spec->type == VALUE_PATH ? value : model_section_path_in(spec, value);
    if (path == NULL) {
        return g_strdup(value);
    }
    g_autofree char *resolved = resolve_path(reader->path, path);
    return g_strdup_printf("%.*s%s", (int)(path - value), value, resolved);
}

/* A source may be called "compare" too, and shows it by its first key. */
static bool reopen_if_source(Reader *reader, const char *key, GError **error) {
    if (reader->uses != FOR_COMPARISON || reader->target->len > 0 ||
        option_spec_find(key, FOR_SOURCE) == NULL) {
        return true;
    }
    g_array_set_size(reader->config->comparisons, reader->config->comparisons->len - 1);
    return open_named(reader, reader->config->sources, reader->heading, FOR_SOURCE, error);
}

static bool read_key(Reader *reader, char *line, GError **error) {
    char *equals = strchr(line, '=');
    if (equals == NULL) {
        return error_set(error, ERROR_USAGE, "%s: line %d: '%s' is not KEY = VALUE", reader->path,
                         reader->line, line);
    }
    *equals = '\0';
    g_autofree char *key = g_strdelimit(g_ascii_strdown(g_strchomp(line), -1), "_", '-');
    if (!reopen_if_source(reader, key, error)) {
        return false;
    }
    const OptionUse uses = reader->uses;
    const OptionSpec *spec = option_spec_find(key, uses);
    if (spec == NULL && option_spec_find(key, FOR_CONFIG) != NULL) {
        return error_set(error, ERROR_USAGE,
                         "%s: line %d: '%s' is not a %s's own; put it above the first section, "
                         "or under [outscore]",
                         reader->path, reader->line, key,
                         uses == FOR_SOURCE       ? "source"
                         : uses == FOR_COMPARISON ? "comparison"
                                                  : "model");
    }
    if (spec == NULL) {
        g_autofree char *hint = option_suggest(key, uses, "");
        return error_set(error, ERROR_USAGE, "%s: line %d: unknown key '%s'%s", reader->path,
                         reader->line, line, hint);
    }
    /* Semicolons part path sets, and a set that was taken for a comment would change the answer. */
    const char *value = bare_value(equals + 1, strcmp(key, "paths") == 0 ? "#" : "#;");
    g_autofree char *text = resolve_value(reader, spec, value);
    g_autofree char *origin = g_strdup_printf("%s: line %d: %s", reader->path, reader->line, key);
    return options_add(reader->target, spec, text, origin, error);
}

bool config_parse(const char *text, const char *path, Config *config, GError **error) {
    Reader reader = {config, path, config->options, 0, FOR_CONFIG, ""};
    g_auto(GStrv) lines = g_strsplit(text, "\n", 0);
    bool ok = true;
    while (ok && lines[reader.line] != NULL) {
        char *line = g_strstrip(lines[reader.line++]);
        if (line[0] == '[') {
            ok = open_section(&reader, line, error);
        } else if (strchr("#;", line[0]) == NULL) {
            ok = read_key(&reader, line, error);
        }
    }
    return ok;
}

bool config_read(const char *path, Config *config, GError **error) {
    g_autoptr(GError) cause = NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(Bytes) bytes = bytes_open(path, &cause);
    g_autoptr(Decoder) decoder = bytes != NULL ? decoder_new(bytes, NULL, &cause) : NULL;
    if (decoder == NULL || !decoder_read(decoder, LARGEST_CONFIG, text, &cause)) {
        return error_set(error, ERROR_USAGE, "%s: %s", path, cause->message);
    }
    if (!decoder_is_done(decoder)) {
        return error_set(error, ERROR_USAGE, "%s: over 1 MiB, so it is no config file", path);
    }
    return config_parse(text->str, path, config, error);
}
