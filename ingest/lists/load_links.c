#include "core/duration.h"
#include "db/links.h"
#include "ingest/loaders.h"
#include "ingest/rows/fields.h"

#include <math.h>

static bool read_end_site(Load *load, Role role, SiteId *site, GError **fault) {
    const char *name = field_raw(load, role);
    return cell_is_nameless(name)
               ? load_fault(load, columns_header(&load->columns, role), fault, "the site is empty")
               : field_intern_site(load, name, site, fault);
}

static bool read_hours(Load *load, Role role, double *hours, GError **fault) {
    const char *text = field_text(load, role);
    const double unit = unit_in_header(columns_header(&load->columns, role));
    double seconds = NAN;
    const bool is_valid =
        text[0] == '\0' || duration_parse(text, load->conventions.decimal_mark,
                                          unit > 0 ? unit : HOUR, &seconds) == DURATION_OK;
    *hours = seconds / HOUR;
    return is_valid || load_fault(load, columns_header(&load->columns, role), fault,
                                  "'%s' is not a duration", text);
}

static void show(Load *load, const Link *link) {
    const bool never_fails = isnan(link->mtbf_hours);
    const NumberText mtbf = duration_format(never_fails ? 0 : link->mtbf_hours);
    const NumberText mttr = duration_format(never_fails ? 0 : link->mttr_hours);
    const char *const cells[] = {field_raw(load, ROLE_LINK_FROM), field_raw(load, ROLE_LINK_TO),
                                 never_fails ? "" : mtbf.text, never_fails ? "" : mttr.text};
    inspection_add_row(load->inspection, load->row.line, "from,to,mtbf,mttr", cells);
}

static bool load_link(Load *load, GError **fault) {
    Link link = {0};
    if (!read_hours(load, ROLE_MTBF, &link.mtbf_hours, fault) ||
        !read_hours(load, ROLE_MTTR, &link.mttr_hours, fault) ||
        !read_end_site(load, ROLE_LINK_FROM, &link.from, fault) ||
        !read_end_site(load, ROLE_LINK_TO, &link.to, fault)) {
        return false;
    }
    if (link.from == link.to) {
        return load_fault(load, columns_header(&load->columns, ROLE_LINK_TO), fault,
                          "the link ends where it starts");
    }
    if (link.mtbf_hours == 0 || (!isnan(link.mtbf_hours) && isnan(link.mttr_hours))) {
        return load_fault(load, columns_header(&load->columns, ROLE_MTBF), fault,
                          "a link that fails needs an mtbf above zero, and an mttr");
    }
    link.mttr_hours = isnan(link.mtbf_hours) ? NAN : link.mttr_hours;
    if (inspection_wants_row(load->inspection)) {
        show(load, &link);
    }
    return db_link_add(load->db, &link, load->import.id, fault);
}

bool load_links(Load *load, GError **error) {
    if (!columns_require(&load->columns, KIND_LINKS, ROLE_LINK_FROM, error) ||
        !columns_require(&load->columns, KIND_LINKS, ROLE_LINK_TO, error) ||
        !db_links_clear(load->db, load->import.id, error)) {
        return false;
    }
    ReadResult result = READ_ROW;
    while ((result = load_next(load, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_link(load, &fault) && !load_reject(load, fault, error)) {
            return false;
        }
    }
    return result == READ_END;
}
