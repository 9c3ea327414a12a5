#include "cli/parameters/changed_sites.h"

#include "cli/options/values.h"
#include "core/text.h"

#include <string.h>

static bool are_alike(const char *a, const char *b, char *(*simplify)(const char *)) {
    g_autofree char *simple_a = simplify(a);
    g_autofree char *simple_b = simplify(b);
    return strcmp(simple_a, simple_b) == 0;
}

/* `sites` leads from each site's key to it. */
static bool add_site(GHashTable *sites, const Option *option, GHashTable *changed, GError **error) {
    g_autofree char *key = text_key(option->text);
    Site *site = g_hash_table_lookup(sites, key);
    if (site == NULL) {
        return value_refuse(option, "a site of the database; name one at a time, as sites.csv does",
                            error);
    }
    g_hash_table_add(changed, site);
    return true;
}

static bool refuse_group(const GArray *groups, const Option *option, const char *column,
                         GError **error) {
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    Tally columns = {0};
    Tally values = {0};
    for (guint i = 0; i < groups->len; i++) {
        const SiteGroup *group = &g_array_index(groups, SiteGroup, i);
        const bool is_named = are_alike(group->name, column, text_slug);
        const char *choice = is_named ? group->value : group->name;
        if (g_hash_table_add(seen, (gpointer)choice)) {
            tally_add(is_named ? &values : &columns, choice);
        }
    }
    g_autofree char *known = values.count > 0 ? tally_describe(&values, "such group", "such groups")
                                              : tally_describe(&columns, "column", "columns");
    g_autofree char *expected =
        g_strconcat("a group of the site list, which has ", groups->len > 0 ? known : "none", NULL);
    return value_refuse(option, expected, error);
}

static bool add_group(const Inventory *inventory, const Option *option, GHashTable *changed,
                      GError **error) {
    g_auto(GStrv) pieces = g_strsplit(option->text, "=", 2);
    if (g_strv_length(pieces) != 2) {
        return value_refuse(option, "COLUMN=VALUE, such as region=North", error);
    }
    g_autoptr(GHashTable) members = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < inventory->groups->len; i++) {
        SiteGroup *group = &g_array_index(inventory->groups, SiteGroup, i);
        if (are_alike(group->name, pieces[0], text_slug) &&
            are_alike(group->value, pieces[1], text_key)) {
            g_hash_table_add(members, &group->site);
        }
    }
    for (guint i = 0; i < inventory->sites->len; i++) {
        Site *site = &g_array_index(inventory->sites, Site, i);
        if (g_hash_table_contains(members, &site->id)) {
            g_hash_table_add(changed, site);
        }
    }
    return g_hash_table_size(members) > 0 ||
           refuse_group(inventory->groups, option, pieces[0], error);
}

GHashTable *changed_sites_find(const Inventory *inventory, const Options *options, GError **error) {
    g_autoptr(GHashTable) sites = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < inventory->sites->len; i++) {
        Site *site = &g_array_index(inventory->sites, Site, i);
        g_hash_table_insert(sites, text_key(site->name), site);
    }
    g_autoptr(GHashTable) changed = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < options->len; i++) {
        const Option *option = options_at(options, i);
        if ((option_is(option, "site") && !add_site(sites, option, changed, error)) ||
            (option_is(option, "group") && !add_group(inventory, option, changed, error))) {
            return NULL;
        }
    }
    return g_steal_pointer(&changed);
}
