#include "ingest/lists/load_maintenance.h"

#include "core/text.h"
#include "db/maintenance.h"
#include "ingest/rows/site_splitter.h"

/* With no name, the window is for every site. */
static bool store(Fields *fields, Intake *intake, const char *name, const Recurrence *window,
                  GError **error) {
    const Span span = window->first;
    if (inspection_wants_row(intake->inspection)) {
        const TimeText start = inspection_time(fields->plan->settings->zone, span.start, "");
        const TimeText end = inspection_time(fields->plan->settings->zone, span.end, "");
        const TimeText until = inspection_time(window->zone, window->until, "");
        const char *const cells[] = {name != NULL ? name : "every site", start.text, end.text,
                                     REPEAT_NAMES[window->repeat], until.text};
        inspection_add_row(intake->inspection, fields->row.line,
                           columns_have(&fields->plan->columns, ROLE_REPEAT)
                               ? "site,start,end,repeat,until"
                               : "site,start,end",
                           cells);
    }
    SiteId site = ALL_SITES;
    intake->span = span_hull(intake->span, span);
    if (window->repeat != REPEAT_NEVER) {
        intake->span.end = MAX(intake->span.end, MIN(window->until, fields->plan->settings->now));
    }
    return (name == NULL || intake_site(fields->plan, intake, name, &site, error)) &&
           db_maintenance_add(intake->db, site, window, intake->import, error);
}

static bool read_repeat(Fields *fields, Recurrence *window, GError **fault) {
    const char *text = field_text(fields, ROLE_REPEAT);
    if (text[0] == '\0' || text_is_one_of(text, "no|never|once|false|0")) {
        return true;
    }
    window->repeat = repeat_from_name(text);
    if (window->repeat == REPEAT_COUNT) {
        return field_fault_in(fields, ROLE_REPEAT, "is not daily, weekly or monthly", fault);
    }
    /* Its end was surely meant as that of the series. As given, all time would be planned. */
    if (span_length(window->first) >= repeat_step(window->repeat)) {
        return field_fault_in(fields, ROLE_REPEAT,
                              "would repeat the window before it has ended; the end of a series "
                              "goes in the column until",
                              fault);
    }
    Readings until = {INSTANT_FOREVER, INSTANT_FOREVER};
    if (field_text(fields, ROLE_REPEAT_UNTIL)[0] != '\0' &&
        !field_time(fields, ROLE_REPEAT_UNTIL, &until, fault)) {
        return false;
    }
    window->until = until.earlier;
    return window->until + DAY > window->first.start ||
           field_fault_in(fields, ROLE_REPEAT_UNTIL, "is before the start", fault);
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
    Recurrence window = {span, REPEAT_NEVER, INSTANT_FOREVER, fields->plan->settings->zone};
    if (!read_repeat(fields, &window, fault)) {
        return false;
    }
    const char *name = field_raw(fields, ROLE_SITE);
    if ((cell_is_nameless(name) && !cell_is_broken(name)) ||
        text_is_one_of(name, "*|all|all sites")) {
        return store(fields, intake, NULL, &window, fault);
    }
    bool ok = site_splitter_read(fields, splitter, fault);
    for (guint i = 0; ok && i < splitter->names->len; i++) {
        ok = store(fields, intake, g_ptr_array_index(splitter->names, i), &window, fault);
    }
    return ok;
}

bool load_maintenance(const FilePlan *plan, Rows *rows, Intake *intake, GError **error) {
    const Columns *columns = &plan->columns;
    const size_t own_columns =
        2 + columns->roles[ROLE_REPEAT].count + columns->roles[ROLE_REPEAT_UNTIL].count;
    if (!columns_have(columns, ROLE_SITE) && columns->header->count > own_columns) {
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
