#include "ingest/rows/site_splitter.h"

#include "db/sites.h"
#include "ingest/rows/fields.h"

#include <string.h>

/* A line break in a workbook's cell comes as a tab. */
static const char SEPARATORS[] = ";|,\n\t";

SiteSplitter site_splitter_new(Db *db) {
    return (SiteSplitter){.db = db, .names = g_ptr_array_new_with_free_func(g_free)};
}

void site_splitter_clear(SiteSplitter *splitter) {
    g_clear_pointer(&splitter->names, g_ptr_array_unref);
}

static void take_parts(GPtrArray *names, GStrv parts) {
    for (guint i = 0; parts[i] != NULL; i++) {
        if (!cell_is_nameless(g_strstrip(parts[i]))) {
            g_ptr_array_add(names, g_strdup(parts[i]));
        }
    }
    g_strfreev(parts);
}

/* Such as N-01. Beside a comma it needs a digit, since "Paris, TX" is one place. */
static bool is_code(const char *name, bool needs_digit) {
    bool has_letter = false;
    for (const char *at = name; *at != '\0'; at++) {
        if (!g_ascii_isalnum(*at) && strchr("-_.", *at) == NULL) {
            return false;
        }
        has_letter |= g_ascii_isalpha(*at);
    }
    return !needs_digit || (has_letter && strpbrk(name, "0123456789") != NULL);
}

static bool is_plainly_list(const SiteSplitter *splitter, const char *cell, bool *is_list,
                            GError **error) {
    *is_list = splitter->names->len > 0;
    for (guint i = 0; *is_list && i < splitter->names->len; i++) {
        const char *name = g_ptr_array_index(splitter->names, i);
        SiteStanding standing = SITE_UNKNOWN;
        if (!db_site_standing(splitter->db, name, &standing, error)) {
            return false;
        }
        *is_list = standing == SITE_LISTED || is_code(name, strchr(cell, ',') != NULL);
    }
    return true;
}

static bool are_names(const GPtrArray *parts) {
    guint count = 0;
    for (guint i = 0; i < parts->len; i++) {
        count += g_unichar_isalnum(g_utf8_get_char(g_ptr_array_index(parts, i))) ? 1 : 0;
    }
    return count > 1;
}

/* Leaves `names` empty where the cell is one name. */
static bool split_unasked(SiteSplitter *splitter, const char *cell, GError **error) {
    SiteStanding standing = SITE_UNKNOWN;
    bool is_list = false;
    if (!db_site_standing(splitter->db, cell, &standing, error)) {
        return false;
    }
    if (standing == SITE_LISTED) {
        return true;
    }
    take_parts(splitter->names, g_strsplit_set(cell, SEPARATORS, 0));
    if (!is_plainly_list(splitter, cell, &is_list, error)) {
        return false;
    }
    if (is_list || are_names(splitter->names)) {
        tally_add(is_list ? &splitter->split : &splitter->kept_whole, cell);
    }
    g_ptr_array_set_size(splitter->names, is_list ? (int)splitter->names->len : 0);
    return true;
}

bool site_splitter_read(Fields *fields, SiteSplitter *splitter, GError **fault) {
    const char *separator = fields->plan->settings->site_separator;
    const char *cell = field_raw(fields, ROLE_SITE);
    separator = separator == NULL && fields->plan->has_lists && strchr(cell, '\t') != NULL
                    ? "\t"
                    : separator;
    /* Our own export has one site a row, whatever its name. */
    const bool may_split = !columns_have(&fields->plan->columns, ROLE_SOURCE);
    g_ptr_array_set_size(splitter->names, 0);
    if (may_split && separator != NULL && separator[0] != '\0') {
        take_parts(splitter->names, g_strsplit(cell, separator, 0));
    } else if (may_split && separator == NULL && strpbrk(cell, SEPARATORS) != NULL &&
               !split_unasked(splitter, cell, fault)) {
        return false;
    }
    if (splitter->names->len == 0) {
        if (!field_site_name(fields, &cell, fault)) {
            return false;
        }
        g_ptr_array_add(splitter->names, g_strdup(cell));
    }
    return true;
}

void site_splitter_add_notices(const SiteSplitter *splitter, Notices *notices) {
    if (splitter->split.count > 0) {
        g_autofree char *rows = tally_describe(&splitter->split, "row", "rows");
        notices_add(notices, SEVERITY_NOTE, "sites_split",
                    "took the site of %s as a list of sites; --site-separator= keeps it whole.",
                    rows);
    }
    if (splitter->kept_whole.count > 0) {
        g_autofree char *rows = tally_describe(&splitter->kept_whole, "row", "rows");
        notices_add(notices, SEVERITY_WARNING, "sites_not_split",
                    "took the site of %s as one name. If it lists several, say --site-separator "
                    "with the sign between them; --site-separator= says it is one.",
                    rows);
    }
}
