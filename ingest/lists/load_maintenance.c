#include "core/text.h"
#include "db/maintenance.h"
#include "ingest/loaders.h"
#include "ingest/rows/fields.h"
#include "ingest/rows/site_splitter.h"

/* With no name, the window is for every site. */
static bool store(Load *load, const char *name, Span span, GError **error) {
    if (inspection_wants_row(load->inspection)) {
        const TimeText start = inspection_time(load->settings->zone, span.start, "");
        const TimeText end = inspection_time(load->settings->zone, span.end, "");
        const char *const cells[] = {name != NULL ? name : "every site", start.text, end.text};
        inspection_add_row(load->inspection, load->row.line, "site,start,end", cells);
    }
    SiteId site = ALL_SITES;
    load->import.span = span_hull(load->import.span, span);
    return (name == NULL || field_intern_site(load, name, &site, error)) &&
           db_maintenance_add(load->db, site, span, load->import.id, error);
}

static bool load_window(Load *load, SiteSplitter *splitter, GError **fault) {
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
    if (cell_is_nameless(name) || text_is_one_of(name, "*|all|all sites")) {
        return store(load, NULL, span, fault);
    }
    bool ok = site_splitter_read(splitter, fault);
    for (guint i = 0; ok && i < splitter->names->len; i++) {
        ok = store(load, g_ptr_array_index(splitter->names, i), span, fault);
    }
    return ok;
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
    g_auto(SiteSplitter) splitter = site_splitter_new(load);
    ReadResult result = READ_ROW;
    while ((result = load_next(load, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_window(load, &splitter, &fault) && !load_reject(load, fault, error)) {
            return false;
        }
    }
    site_splitter_add_notices(&splitter);
    return result == READ_END &&
           db_maintenance_drop_cancelled(load->db, load->import.id, load->import.span.start, error);
}
