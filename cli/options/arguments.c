#include "cli/options/options.h"

#include <string.h>

typedef struct {
    Options *options;
    OptionUse uses;
} Parse;

static gboolean take_option(const char *flag, const char *value, gpointer data, GError **error) {
    const Parse *parse = data;
    const OptionSpec *spec = option_spec_find(flag + strlen("--"), parse->uses);
    return options_add(parse->options, spec, value != NULL ? value : "yes", flag, error);
}

static bool check_operand(const char *operand, OptionUse uses, GError **error) {
    if (operand[0] != '-' || operand[1] == '\0') {
        return true;
    }
    const char *start = operand + strspn(operand, "-");
    g_autofree char *name = g_strndup(start, strcspn(start, "="));
    if (option_spec_find(name, uses) == NULL && option_spec_find(name, FOR_CONFIG) != NULL) {
        return error_set(error, ERROR_USAGE, "--%s belongs to another command, such as run", name);
    }
    g_autofree char *hint = option_suggest(name, uses, "--");
    return error_set(error, ERROR_USAGE, "unknown option %s%s", operand, hint);
}

static GOptionContext *make_context(Parse *parse) {
    GOptionGroup *group = g_option_group_new("", "", "", parse, NULL);
    for (const OptionSpec *spec = NULL; (spec = option_spec_next(spec, parse->uses)) != NULL;) {
        /* As a file name, a value arrives byte for byte, whatever the locale. */
        const GOptionEntry entries[] = {
            {.long_name = spec->name,
             .flags = spec->type == VALUE_FLAG ? G_OPTION_FLAG_NO_ARG : G_OPTION_FLAG_FILENAME,
             .arg = G_OPTION_ARG_CALLBACK,
             .arg_data = G_GNUC_EXTENSION(gpointer) take_option},
            G_OPTION_ENTRY_NULL};
        g_option_group_add_entries(group, entries);
    }
    GOptionContext *context = g_option_context_new(NULL);
    g_option_context_set_main_group(context, group);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_set_ignore_unknown_options(context, TRUE);
    return context;
}

bool options_parse(char **arguments, OptionUse uses, Options *options, GStrv *operands,
                   GError **error) {
    Parse parse = {options, uses};
    g_autoptr(GOptionContext) context = make_context(&parse);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, "outscore");
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) rest = g_strv_builder_end(builder);
    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse_strv(context, &rest, &cause)) {
        return error_set(error, ERROR_USAGE, "%s", cause->message);
    }
    bool are_options_over = false;
    for (guint i = 1; rest[i] != NULL; i++) {
        if (!are_options_over && strcmp(rest[i], "--") == 0) {
            are_options_over = true;
        } else if (are_options_over || check_operand(rest[i], uses, error)) {
            g_strv_builder_add(builder, rest[i]);
        } else {
            return false;
        }
    }
    *operands = g_strv_builder_end(builder);
    return true;
}
