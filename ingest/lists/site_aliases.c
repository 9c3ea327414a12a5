#include "ingest/lists/site_aliases.h"

#include "core/text.h"
#include "db/aliases.h"
#include "ingest/rows/fields.h"

static bool store_one(const FilePlan *plan, Intake *intake, const char *name, SiteId site,
                      GError **error) {
    SiteId alias = 0;
    SiteId owner = site;
    if (!intake_site(plan, intake, name, &alias, error) ||
        (alias != site && !db_alias_add(intake->db, alias, site, intake->import, &owner, error))) {
        return false;
    }
    return owner == site ||
           error_set(error, ERROR_INPUT,
                     "'%s' is an alias of two sites; keep one, or say --map sites.alias= if the "
                     "column holds no aliases",
                     name);
}

bool site_aliases_store(Fields *fields, Intake *intake, SiteId site, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < fields->plan->columns.aliases->len; i++) {
        const size_t column = g_array_index(fields->plan->columns.aliases, size_t, i);
        g_autofree char *slug = text_slug(fields->plan->columns.header->cells[column]);
        /* A name may hold a comma, so that separates only where the header promises several. */
        const char *separators = text_slug_has(slug, "aliases|names") ? ";|\n\t," : ";|\n\t";
        g_auto(GStrv) names = g_strsplit_set(row_cell(&fields->row, column), separators, 0);
        for (guint k = 0; ok && names[k] != NULL; k++) {
            ok = cell_is_empty(g_strstrip(names[k])) ||
                 store_one(fields->plan, intake, names[k], site, error);
        }
    }
    return ok;
}

bool site_aliases_check(Intake *intake, GError **error) {
    Tally listed = {0};
    if (!db_aliases_listed(intake->db, &listed, error)) {
        return false;
    }
    g_autofree char *names = tally_describe(&listed, "name", "names");
    return listed.count == 0 ||
           error_set(error, ERROR_INPUT,
                     "%s would be both a listed site and another's alias; keep one of the two",
                     names);
}

bool site_aliases_warn_of_overlaps(Intake *intake, GError **error) {
    Tally overlapping = {0};
    if (!db_aliases_overlapping(intake->db, &overlapping, error)) {
        return false;
    }
    if (overlapping.count > 0) {
        g_autofree char *sites = tally_describe(&overlapping, "site", "sites");
        notices_add(intake->notices, SEVERITY_WARNING, "aliases_overlap",
                    "there is traffic under two names at once for %s, and at equal times only the "
                    "later file's counts. If they add up, map the name as traffic.cell too.",
                    sites);
    }
    return true;
}
