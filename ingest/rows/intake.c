#include "ingest/rows/intake.h"

#include "db/sites.h"
#include "ingest/limits.h"

#include <string.h>

Intake intake_new(Db *db, ImportId import, Notices *notices, Inspection *inspection) {
    return (Intake){db,
                    import,
                    SPAN_NONE,
                    notices,
                    inspection,
                    .site_ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                    .used_rules = g_hash_table_new(NULL, NULL)};
}

void intake_clear(Intake *intake) {
    g_clear_pointer(&intake->site_ids, g_hash_table_unref);
    g_clear_pointer(&intake->used_rules, g_hash_table_unref);
}

bool intake_hold_name(Intake *intake, const char *name, GError **error) {
    intake->name_bytes += strlen(name);
    return intake->name_bytes <= (size_t)MOST_NAMES_MIB << 20 ||
           error_set(error, ERROR_INPUT,
                     "its names of sites and cells are over the limit of %d MiB; check their "
                     "columns with --map",
                     MOST_NAMES_MIB);
}

bool intake_site(const FilePlan *plan, Intake *intake, const char *name, SiteId *site,
                 GError **error) {
    const SiteId *known = g_hash_table_lookup(intake->site_ids, name);
    if (known != NULL) {
        *site = *known;
        return true;
    }
    if (!intake_hold_name(intake, name, error) || !db_site_intern(intake->db, name, site, error)) {
        return false;
    }
    if (*site > MOST_SITES) {
        return error_set(error, ERROR_INPUT,
                         "there are over the limit of %d sites; is '%s' the column of sites? --map "
                         "%s.site=COLUMN names it",
                         MOST_SITES, columns_header(&plan->columns, ROLE_SITE),
                         record_kind_name(plan->kind));
    }
    g_hash_table_insert(intake->site_ids, g_strdup(name), g_memdup2(site, sizeof *site));
    return true;
}
