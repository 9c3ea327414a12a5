#include "ingest/lists/load_maintenance.h"

#include "core/text.h"
#include "db/maintenance.h"
#include "ingest/rows/site_splitter.h"

/* With no name, the window is for every site. */
static bool store(Fields *fields, Intake *intake, const char *name, Span span, GError **error) {
    if (inspection_wants_row(intake->inspection)) {
        const TimeText start = inspection_time(fields->plan->settings->zone, span.start, "");
        const TimeText end = inspection_time(fields->plan->settings->zone, span.end, "");
        const char *const cells[] = {name != NULL ? name : "every site", start.text, end.text};
        inspection_add_row(intake->inspection, fields->row.line, "site,start,end", cells);
    }
    SiteId site = ALL_SITES;
    intake->span = span_hull(intake->span, span);
    return (name == NULL || intake_site(fields->plan, intake, name, &site, error)) &&
           db_maintenance_add(intake->db, site, span, intake->import, error);
}

static bool load_window(Fields *fields, Intake *intake, SiteSplitter *splitter, GError **fault) {
    Readings start = {0};
    if (!field_time(fields, ROLE_START, &start, fault)) {
        return false;
    }
    Span span = {.start = start.earlier};
    const bool has_duration_only = field_text(fields, ROLE_END)[0] == '\0' &&
                                   columns_have(&fields->plan->columns, ROLE_DURATION);
    if (!(has_duration_only ? field_duration(fields, &span, fault)
                            : field_end(fields, ROLE_END, &span, fault))) {
        return false;
    }
    const char *name = field_raw(fields, ROLE_SITE);
    if ((cell_is_nameless(name) && !cell_is_broken(name)) ||
        text_is_one_of(name, "*|all|all sites")) {
        return store(fields, intake, NULL, span, fault);
    }
    bool ok = site_splitter_read(fields, splitter, fault);
    for (guint i = 0; ok && i < splitter->names->len; i++) {
        ok = store(fields, intake, g_ptr_array_index(splitter->names, i), span, fault);
    }
    return ok;
}

bool load_maintenance(const FilePlan *plan, Rows *rows, Intake *intake, GError **error) {
    const Columns *columns = &plan->columns;
    if (!columns_have(columns, ROLE_SITE) && columns->header->count > 2) {
        notices_add(intake->notices, SEVERITY_WARNING, "maintenance_for_all",
                    "found no site column, so each window applies to every site; "
                    "--map maintenance.site=COLUMN names one.");
    }
    g_auto(SiteSplitter) splitter = site_splitter_new(intake->db);
    ReadResult result = READ_ROW;
    while ((result = rows_next(rows, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_window(&rows->fields, intake, &splitter, &fault) &&
            !rows_reject(rows, fault, error)) {
            return false;
        }
    }
    site_splitter_add_notices(&splitter, intake->notices);
    return result == READ_END &&
           db_maintenance_drop_cancelled(intake->db, intake->import, intake->span.start, error);
}
