#include "core/text.h"
#include "db/maintenance.h"
#include "ingest/fields.h"
#include "ingest/loaders.h"

static bool load_window(Load *load, GError **fault) {
    Readings start = {0};
    if (!field_time(load, ROLE_START, &start, fault)) {
        return false;
    }
    Span span = {.start = start.earlier};
    const bool has_duration_only =
        field_text(load, ROLE_END)[0] == '\0' && columns_have(&load->columns, ROLE_DURATION);
    if (!(has_duration_only ? field_duration(load, &span, fault)
                            : field_end(load, ROLE_END, &span, fault))) {
        return false;
    }
    const char *name = field_raw(load, ROLE_SITE);
    SiteId site = ALL_SITES;
    const bool is_for_all = cell_is_nameless(name) || text_is_one_of(name, "*|all|all sites");
    if (!is_for_all &&
        !(field_site_name(load, &name, fault) && field_intern_site(load, name, &site, fault))) {
        return false;
    }
    load->import.span = span_hull(load->import.span, span);
    return db_maintenance_add(load->db, site, span, load->import.id, fault);
}

bool load_maintenance(Load *load, GError **error) {
    const Columns *columns = &load->columns;
    if (!columns_require(columns, KIND_MAINTENANCE, ROLE_START, error) ||
        !(columns_have(columns, ROLE_DURATION) ||
          columns_require(columns, KIND_MAINTENANCE, ROLE_END, error))) {
        return false;
    }
    if (!columns_have(columns, ROLE_SITE) && columns->header->count > 2) {
        notices_add(load->notices, SEVERITY_WARNING, "maintenance_for_all",
                    "found no site column, so each window applies to every site; "
                    "--map maintenance.site=COLUMN names one.");
    }
    ReadResult result = READ_ROW;
    while ((result = load_next(load, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_window(load, &fault) && !load_reject(load, fault, error)) {
            return false;
        }
    }
    return result == READ_END &&
           db_maintenance_drop_cancelled(load->db, load->import.id, load->import.span.start, error);
}
