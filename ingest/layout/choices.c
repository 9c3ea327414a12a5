#include "ingest/layout/choices.h"

#include "core/text.h"

#include <string.h>

enum { MOST_OPTIONS = 6 };

void columns_take(Columns *columns, Role role, Column column, const char *reason) {
    columns->roles[role] = column;
    g_free(columns->choices[role].reason);
    columns->choices[role].reason = g_strdup(reason);
}

/* As a shell takes it. */
static char *map_option(const Columns *columns, Role role, const Column *column) {
    g_autofree char *name =
        column != NULL ? column_name(columns->header, column) : g_strdup("COLUMN");
    g_autofree char *mapping =
        g_strdup_printf("%s.%s=%s", record_kind_name(columns->kind), role_name(role), name);
    const bool is_plain =
        mapping[strspn(mapping, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._=+-")] == '\0';
    g_autofree char *quoted = is_plain ? g_strdup(mapping) : g_shell_quote(mapping);
    return g_strconcat("--map ", quoted, NULL);
}

void columns_doubt_for(Columns *columns, Role role, const char *why, Severity severity) {
    Choice *choice = &columns->choices[role];
    g_autofree char *name = column_name(columns->header, &columns->roles[role]);
    g_autofree char *option = map_option(columns, role, &columns->roles[role]);
    g_free(choice->doubt);
    choice->doubt =
        g_strdup_printf("took the column '%s' as %s, %s; %s settles it, or names another.", name,
                        role_name(role), why, option);
    choice->severity = severity;
}

void columns_doubt(Columns *columns, Role role, const Column *rival, Severity severity) {
    g_autofree char *other = rival != NULL ? column_name(columns->header, rival) : NULL;
    g_autofree char *why =
        rival != NULL ? g_strdup_printf("not '%s'%s", other,
                                        severity == SEVERITY_SERIOUS
                                            ? ", which fits as well and gives other figures"
                                            : "")
                      : g_strdup("which is a guess");
    columns_doubt_for(columns, role, why, severity);
}

void columns_ask(Columns *columns, Role lacking, Role role, const Column *candidate) {
    Choice *choice = &columns->choices[lacking];
    if (choice->options == NULL) {
        choice->options = g_ptr_array_new_with_free_func(g_free);
    }
    g_autofree char *option = candidate != NULL ? map_option(columns, role, candidate) : NULL;
    if (option != NULL && choice->options->len < MOST_OPTIONS &&
        !g_ptr_array_find_with_equal_func(choice->options, option, g_str_equal, NULL)) {
        g_ptr_array_add(choice->options, g_steal_pointer(&option));
    }
}

static void append_question(GString *text, const Columns *columns, Role role) {
    const GPtrArray *options = columns->choices[role].options;
    g_string_append_printf(text,
                           options->len > 0 ? "%sWhich column is the %s? Say "
                                            : "%sThere is no %s column; name it with ",
                           text->len > 0 ? " " : "", role_name(role));
    g_autofree char *any = map_option(columns, role, NULL);
    g_string_append(text, options->len > 0 ? "" : any);
    for (guint i = 0; i < options->len; i++) {
        g_string_append_printf(text, "%s%s", i > 0 ? " or " : "",
                               (const char *)g_ptr_array_index(options, i));
    }
    if (role == ROLE_SITE && columns->kind != KIND_SITES) {
        g_string_append(text, ", or --site-name NAME if all rows are of one site");
    } else if (role == ROLE_END && columns->kind == KIND_TICKETS && options->len == 0) {
        g_string_append(
            text,
            ", or map tickets.duration, or tickets.time and tickets.state if it is a down/up log");
    }
    g_string_append_c(text, '.');
}

char *columns_questions(const Columns *columns) {
    GString *text = g_string_new(NULL);
    bool lacks_candidates = false;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (columns_lack(columns, role)) {
            append_question(text, columns, role);
            lacks_candidates |= columns->choices[role].options->len == 0;
        }
    }
    if (lacks_candidates) {
        g_autofree char *headers = columns_list_headers(columns->header);
        g_string_append_printf(text, " The columns are %s.", headers);
    }
    return g_string_free(text, FALSE);
}

void columns_warn(const Columns *columns, Notices *notices) {
    /* The report shows one warning of a code, so a file's doubts stand together. */
    g_autoptr(GString) text = g_string_new(NULL);
    Severity severity = SEVERITY_WARNING;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        const Choice *choice = &columns->choices[role];
        if (choice->doubt != NULL) {
            g_string_append_printf(text, "%s%s", text->len > 0 ? " It " : "", choice->doubt);
            severity = MAX(severity, choice->severity);
        }
    }
    if (text->len > 0) {
        notices_add(notices, severity, "column_guessed", "%s", text->str);
    }
}

static int tier(double points) {
    return (points >= OWN_NAME_POINTS) + (points >= LAYOUT_POINTS) + (points >= USUAL_NAME_POINTS);
}

void columns_take_by_header(Columns *columns, Role role, Column column, double points,
                            const Column *rival, double rival_points) {
    columns_take(columns, role, column, "its header");
    if (rival != NULL && tier(rival_points) >= tier(points)) {
        columns_doubt(columns, role, rival, SEVERITY_WARNING);
    }
}
