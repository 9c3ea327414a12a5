#include "ingest/lists/load_sites.h"

#include "core/service_hours.h"
#include "core/text.h"
#include "db/aliases.h"
#include "db/sites.h"
#include "ingest/lists/site_aliases.h"
#include "ingest/rows/non_data.h"
#include "ingest/tickets/state_log.h"

#include <math.h>

enum { LONGEST_HOURS_QUOTED = 60 };

static bool read_service(Fields *fields, Span *service, GError **fault) {
    *service = SPAN_ALL;
    if (field_text(fields, ROLE_FROM)[0] != '\0') {
        Readings from = {0};
        if (!field_time(fields, ROLE_FROM, &from, fault)) {
            return false;
        }
        service->start = from.earlier;
    }
    return field_text(fields, ROLE_UNTIL)[0] == '\0' ||
           field_end(fields, ROLE_UNTIL, service, fault);
}

/* They are stored as a group, which the report reads. */
static bool check_service_hours(Fields *fields, GError **fault) {
    const Row *header = fields->plan->columns.header;
    size_t column = 0;
    if (!columns_find(header, SERVICE_HOURS_COLUMN, "", &column, NULL)) {
        return true;
    }
    const char *text = row_cell(&fields->row, column);
    g_autoptr(SpanSet) week = span_set_new();
    g_autofree char *quote = text_shorten(text, LONGEST_HOURS_QUOTED);
    return cell_is_nameless(text) || service_hours_parse(text, week) ||
           field_fault(fields, header->cells[column], fault, "'%s' is not " SERVICE_HOURS_FORM,
                       quote);
}

static bool read_site(Fields *fields, Intake *intake, Site *site, GError **fault) {
    *site = (Site){.users = NAN};
    const ValueColumn users = {.index = fields->plan->columns.roles[ROLE_USERS].parts[0],
                               .unit = unit_find("users")};
    const char *gateway = field_text(fields, ROLE_GATEWAY);
    site->is_gateway = cell_answer(gateway) == ANSWER_YES || text_is_one_of(gateway, "gateway");
    return field_site_name(fields, &site->name, fault) &&
           read_service(fields, &site->service, fault) && check_service_hours(fields, fault) &&
           (!columns_have(&fields->plan->columns, ROLE_USERS) ||
            field_amount(fields, users, &site->users, fault)) &&
           intake_site(fields->plan, intake, site->name, &site->id, fault);
}

static bool store_groups(Fields *fields, Intake *intake, SiteId site, GError **error) {
    const Row *header = fields->plan->columns.header;
    for (size_t i = 0; i < header->count; i++) {
        const char *value = row_cell(&fields->row, i);
        if (cell_is_nameless(value) || columns_use(&fields->plan->columns, i)) {
            continue;
        }
        g_autofree char *name = text_slug(header->cells[i]);
        g_autofree char *plain = text_plain_spaces(value);
        if (name[0] != '\0' && !db_site_set_group(intake->db, site, name, plain, error)) {
            return false;
        }
    }
    return true;
}

static void show(Fields *fields, Intake *intake, const Site *site) {
    const TimeText from = inspection_time(fields->plan->settings->zone, site->service.start, "");
    const TimeText until = inspection_time(fields->plan->settings->zone, site->service.end, "");
    const NumberText users = number_exact(site->users);
    const char *const cells[] = {site->name, from.text, until.text,
                                 isnan(site->users) ? "" : users.text,
                                 site->is_gateway ? "yes" : "no"};
    inspection_add_row(intake->inspection, fields->row.line, "site,from,until,users,gateway",
                       cells);
}

static bool load_site(Fields *fields, Intake *intake, Site *site, GError **fault) {
    if (row_is_other_header(&fields->row, &fields->plan->columns)) {
        return field_fault(fields, "", fault, "the row is a header");
    }
    if (!read_site(fields, intake, site, fault)) {
        return false;
    }
    if (inspection_wants_row(intake->inspection)) {
        show(fields, intake, site);
    }
    return db_site_list(intake->db, site, intake->import, fault) &&
           store_groups(fields, intake, site->id, fault) &&
           site_aliases_store(fields, intake, site->id, fault);
}

bool load_sites(G_GNUC_UNUSED const FilePlan *plan, Rows *rows, Intake *intake, GError **error) {
    if (!db_site_list_clear(intake->db, intake->import, error) ||
        !db_aliases_clear(intake->db, intake->import, error)) {
        return false;
    }
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Tally repeated = {0};
    ReadResult result = READ_ROW;
    while ((result = rows_next(rows, error)) == READ_ROW) {
        GError *fault = NULL;
        Site site;
        if (name_is_footer(field_raw(&rows->fields, ROLE_SITE))) {
            rows_pass_footer(rows);
            continue;
        }
        if (load_site(&rows->fields, intake, &site, &fault)) {
            if (!g_hash_table_add(seen, text_key(site.name))) {
                tally_add(&repeated, site.name);
            }
        } else if (!rows_reject(rows, fault, error)) {
            return false;
        }
    }
    if (repeated.count > 0) {
        g_autofree char *names = tally_describe(&repeated, "row", "rows");
        notices_add(intake->notices, SEVERITY_WARNING, "site_listed_twice",
                    "a site is listed again in %s; the last row of each counts.", names);
    }
    /* A log may say down under one of a site's names, and up under another. */
    return result == READ_END && site_aliases_check(intake, error) &&
           site_aliases_warn_of_overlaps(intake, error) &&
           state_log_pair_aliases(intake->db, intake->import, error);
}
