#include "ingest/lists/load_links.h"

#include "core/duration.h"
#include "db/links.h"

#include <math.h>

static bool read_end_site(Fields *fields, Intake *intake, Role role, SiteId *site, GError **fault) {
    const char *name = field_raw(fields, role);
    return cell_is_nameless(name)
               ? field_fault(fields, columns_header(&fields->plan->columns, role), fault,
                             "the site is empty")
               : intake_site(fields->plan, intake, name, site, fault);
}

static bool read_hours(Fields *fields, Role role, double *hours, GError **fault) {
    const char *text = field_text(fields, role);
    const double unit = duration_unit_in_header(columns_header(&fields->plan->columns, role));
    double seconds = NAN;
    const bool is_valid =
        text[0] == '\0' || duration_parse(text, fields->plan->conventions.decimal_mark,
                                          unit > 0 ? unit : HOUR, &seconds) == DURATION_OK;
    *hours = seconds / HOUR;
    return is_valid || field_fault(fields, columns_header(&fields->plan->columns, role), fault,
                                   "'%s' is not a duration", text);
}

static void show(Fields *fields, Intake *intake, const Link *link) {
    const bool never_fails = isnan(link->mtbf_hours);
    const NumberText mtbf = duration_format(never_fails ? 0 : link->mtbf_hours);
    const NumberText mttr = duration_format(never_fails ? 0 : link->mttr_hours);
    const char *const cells[] = {field_raw(fields, ROLE_LINK_FROM), field_raw(fields, ROLE_LINK_TO),
                                 never_fails ? "" : mtbf.text, never_fails ? "" : mttr.text};
    inspection_add_row(intake->inspection, fields->row.line, "from,to,mtbf,mttr", cells);
}

static bool load_link(Fields *fields, Intake *intake, GError **fault) {
    Link link = {0};
    if (!read_hours(fields, ROLE_MTBF, &link.mtbf_hours, fault) ||
        !read_hours(fields, ROLE_MTTR, &link.mttr_hours, fault) ||
        !read_end_site(fields, intake, ROLE_LINK_FROM, &link.from, fault) ||
        !read_end_site(fields, intake, ROLE_LINK_TO, &link.to, fault)) {
        return false;
    }
    if (link.from == link.to) {
        return field_fault(fields, columns_header(&fields->plan->columns, ROLE_LINK_TO), fault,
                           "the link ends where it starts");
    }
    if (link.mtbf_hours == 0 || (!isnan(link.mtbf_hours) && isnan(link.mttr_hours))) {
        return field_fault(fields, columns_header(&fields->plan->columns, ROLE_MTBF), fault,
                           "a link that fails needs an mtbf above zero, and an mttr");
    }
    link.mttr_hours = isnan(link.mtbf_hours) ? NAN : link.mttr_hours;
    if (inspection_wants_row(intake->inspection)) {
        show(fields, intake, &link);
    }
    return db_link_add(intake->db, &link, intake->import, fault);
}

bool load_links(G_GNUC_UNUSED const FilePlan *plan, Rows *rows, Intake *intake, GError **error) {
    if (!db_links_clear(intake->db, intake->import, error)) {
        return false;
    }
    ReadResult result = READ_ROW;
    while ((result = rows_next(rows, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_link(&rows->fields, intake, &fault) && !rows_reject(rows, fault, error)) {
            return false;
        }
    }
    return result == READ_END;
}
