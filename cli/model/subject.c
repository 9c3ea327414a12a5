#include "cli/model/subject.h"

#include "cli/parameters/given.h"
#include "core/number.h"
#include "core/text.h"

#include <string.h>

static bool has_key(const char *text, const char *key) {
    g_autofree char *own = text != NULL ? text_key(text) : NULL;
    return own != NULL && strcmp(own, key) == 0;
}

static bool find_site(const Result *result, Given name, Subject *subject, GError **error) {
    g_autofree char *key = text_key(name.text);
    for (guint i = 0; i < result->sites->len; i++) {
        if (has_key(result_site(result, i)->fit->name, key)) {
            subject->score = result_site(result, i);
            subject->phrase = g_strconcat("site ", subject->score->fit->name, NULL);
            g_ptr_array_add(subject->members, (gpointer)subject->score);
            return true;
        }
    }
    return given_refuse(name, "a site of the last fit; sites.csv lists them", error);
}

static bool refuse_among(Given given, const char *what, const Tally *known, GError **error) {
    g_autofree char *choices = tally_describe(known, what, "choices");
    g_autofree char *expected = g_strdup_printf("a %s of the last fit, which has %s", what,
                                                known->count > 0 ? choices : "none");
    return given_refuse(given, expected, error);
}

static bool find_column(const Result *result, Given name, guint *column, GError **error) {
    g_autofree char *slug = text_slug(name.text);
    Tally known = {0};
    for (*column = 0; *column < result->group_names->len; (*column)++) {
        const char *own = g_ptr_array_index(result->group_names, *column);
        g_autofree char *own_slug = text_slug(own);
        if (strcmp(own_slug, slug) == 0) {
            return true;
        }
        tally_add(&known, own);
    }
    return refuse_among(name, "group column", &known, error);
}

static bool find_value(const Result *result, guint column, Given value, Subject *subject,
                       GError **error) {
    g_autofree char *key = text_key(value.text);
    Tally known = {0};
    for (guint i = 0; i < result->breakdowns->len; i++) {
        const Figures *fit = result_breakdown(result, i)->fit;
        if (fit->kind == SCOPE_GROUP &&
            strcmp(fit->column, g_ptr_array_index(result->group_names, column)) == 0) {
            subject->score = has_key(fit->name, key) ? result_breakdown(result, i) : subject->score;
            tally_add(&known, fit->name);
        }
    }
    for (guint i = 0; i < result->sites->len; i++) {
        if (has_key(result_site(result, i)->groups[column], key)) {
            g_ptr_array_add(subject->members, (gpointer)result_site(result, i));
        }
    }
    return subject->score != NULL || refuse_among(value, "group", &known, error);
}

static bool find_group(const Result *result, Given group, Subject *subject, GError **error) {
    g_auto(GStrv) pieces = g_strsplit(group.text, "=", 2);
    guint column = 0;
    if (g_strv_length(pieces) != 2) {
        return given_refuse(group, "COLUMN=VALUE, such as region=North", error);
    }
    if (!find_column(result, given_piece(group, pieces[0]), &column, error) ||
        !find_value(result, column, given_piece(group, pieces[1]), subject, error)) {
        return false;
    }
    const Figures *fit = subject->score->fit;
    subject->phrase = g_strdup_printf("the mean site of the %s with %s %s",
                                      number_count(fit->site_count).text, fit->column, fit->name);
    return true;
}

bool subject_find(const Result *result, const Options *options, Subject *subject, GError **error) {
    const Given site = given_option(options, "site");
    const Given group = given_option(options, "group");
    *subject = (Subject){.members = g_ptr_array_new()};
    if (!options_exclude(options, "site", "group", error)) {
        return false;
    }
    if (site.text != NULL || group.text != NULL) {
        return site.text != NULL ? find_site(result, site, subject, error)
                                 : find_group(result, group, subject, error);
    }
    subject->score = &result->network;
    subject->phrase =
        g_strdup_printf("the mean site of the network's %s", number_count(result->sites->len).text);
    for (guint i = 0; i < result->sites->len; i++) {
        g_ptr_array_add(subject->members, (gpointer)result_site(result, i));
    }
    return true;
}

void subject_clear(Subject *subject) {
    g_clear_pointer(&subject->members, g_ptr_array_unref);
    g_clear_pointer(&subject->phrase, g_free);
}
