#include "cli/config.h"

#include "core/text.h"
#include "ingest/decoder.h"

#include <string.h>

enum { LARGEST_CONFIG = 1024 * 1024 };

typedef struct {
    Config *config;
    const char *path;
    Options *target;
    int line;
} Reader;

static void clear_section(gpointer data) {
    Section *section = data;
    g_free(section->name);
    g_ptr_array_unref(section->options);
}

Config config_new(void) {
    const Config config = {options_new(), g_array_new(FALSE, FALSE, sizeof(Section))};
    g_array_set_clear_func(config.sources, clear_section);
    return config;
}

void config_clear(Config *config) {
    g_clear_pointer(&config->options, g_ptr_array_unref);
    g_clear_pointer(&config->sources, g_array_unref);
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
        return true;
    }
    name = g_str_has_prefix(name, "source ") ? g_strchug(name + strlen("source ")) : name;
    bool is_taken = name[0] == '\0';
    for (guint i = 0; i < reader->config->sources->len; i++) {
        is_taken |= strcmp(g_array_index(reader->config->sources, Section, i).name, name) == 0;
    }
    if (is_taken) {
        return error_set(error, ERROR_USAGE, "%s: line %d: each section needs a name of its own",
                         reader->path, reader->line);
    }
    const Section section = {g_strdup(name), options_new()};
    g_array_append_val(reader->config->sources, section);
    reader->target = section.options;
    return true;
}

/* Takes off quotes, or else a comment that follows the value. A header such as "Ticket #" or
 * "Site #2" stays whole, because a comment has a space on both sides of its sign. */
static char *bare_value(char *value) {
    value = g_strchug(value);
    char *closing = value[0] == '"' || value[0] == '\'' ? strrchr(value + 1, value[0]) : NULL;
    if (closing != NULL && strchr("#;", closing[1 + strspn(closing + 1, " \t")]) != NULL) {
        *closing = '\0';
        return value + 1;
    }
    for (char *at = value; *at != '\0'; at++) {
        if (g_ascii_isspace(at[0]) && (at[1] == '#' || at[1] == ';') && g_ascii_isspace(at[2])) {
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

static bool read_key(Reader *reader, char *line, GError **error) {
    char *equals = strchr(line, '=');
    if (equals == NULL) {
        return error_set(error, ERROR_USAGE, "%s: line %d: '%s' is not KEY = VALUE", reader->path,
                         reader->line, line);
    }
    *equals = '\0';
    g_autofree char *key = g_strdelimit(g_ascii_strdown(g_strchomp(line), -1), "_", '-');
    const OptionUse uses = reader->target == reader->config->options ? FOR_CONFIG : FOR_SOURCE;
    const OptionSpec *spec = option_spec_find(key, uses);
    if (spec == NULL && option_spec_find(key, FOR_CONFIG) != NULL) {
        return error_set(error, ERROR_USAGE,
                         "%s: line %d: '%s' is not a source's own; put it above the first section, "
                         "or under [outscore]",
                         reader->path, reader->line, key);
    }
    if (spec == NULL) {
        g_autofree char *hint = option_suggest(key, uses, "");
        return error_set(error, ERROR_USAGE, "%s: line %d: unknown key '%s'%s", reader->path,
                         reader->line, line, hint);
    }
    const char *value = bare_value(equals + 1);
    g_autofree char *text =
        spec->type == VALUE_PATH ? resolve_path(reader->path, value) : g_strdup(value);
    g_autofree char *origin = g_strdup_printf("%s: line %d: %s", reader->path, reader->line, key);
    return options_add(reader->target, spec, text, origin, error);
}

bool config_parse(const char *text, const char *path, Config *config, GError **error) {
    Reader reader = {config, path, config->options, 0};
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
