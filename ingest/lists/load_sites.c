#include "core/text.h"
#include "db/aliases.h"
#include "db/sites.h"
#include "ingest/lists/site_aliases.h"
#include "ingest/loaders.h"
#include "ingest/rows/fields.h"
#include "ingest/rows/non_data.h"
#include "ingest/tickets/state_log.h"

#include <math.h>

static bool read_service(Load *load, Span *service, GError **fault) {
    *service = SPAN_ALL;
    if (field_text(load, ROLE_FROM)[0] != '\0') {
        Readings from = {0};
        if (!field_time(load, ROLE_FROM, &from, fault)) {
            return false;
        }
        service->start = from.earlier;
    }
    return field_text(load, ROLE_UNTIL)[0] == '\0' || field_end(load, ROLE_UNTIL, service, fault);
}

static bool read_site(Load *load, Site *site, GError **fault) {
    *site = (Site){.users = NAN};
    const ValueColumn users = {load->columns.roles[ROLE_USERS].parts[0], unit_find("users")};
    const char *gateway = field_text(load, ROLE_GATEWAY);
    site->is_gateway = cell_answer(gateway) == ANSWER_YES || text_is_one_of(gateway, "gateway");
    return field_site_name(load, &site->name, fault) && read_service(load, &site->service, fault) &&
           (!columns_have(&load->columns, ROLE_USERS) ||
            field_amount(load, users, &site->users, fault)) &&
           field_intern_site(load, site->name, &site->id, fault);
}

static bool store_groups(Load *load, SiteId site, GError **error) {
    const Row *header = load->columns.header;
    for (size_t i = 0; i < header->count; i++) {
        const char *value = row_cell(&load->row, i);
        if (cell_is_nameless(value) || columns_use(&load->columns, i)) {
            continue;
        }
        g_autofree char *name = text_slug(header->cells[i]);
        g_autofree char *plain = text_plain_spaces(value);
        if (name[0] != '\0' && !db_site_set_group(load->db, site, name, plain, error)) {
            return false;
        }
    }
    return true;
}

static void show(Load *load, const Site *site) {
    const TimeText from = inspection_time(load->settings->zone, site->service.start, "");
    const TimeText until = inspection_time(load->settings->zone, site->service.end, "");
    const NumberText users = number_exact(site->users);
    const char *const cells[] = {site->name, from.text, until.text,
                                 isnan(site->users) ? "" : users.text,
                                 site->is_gateway ? "yes" : "no"};
    inspection_add_row(load->inspection, load->row.line, "site,from,until,users,gateway", cells);
}

static bool load_site(Load *load, Site *site, GError **fault) {
    if (row_is_other_header(&load->row, &load->columns)) {
        return load_fault(load, "", fault, "the row is a header");
    }
    if (!read_site(load, site, fault)) {
        return false;
    }
    if (inspection_wants_row(load->inspection)) {
        show(load, site);
    }
    return db_site_list(load->db, site, load->import.id, fault) &&
           store_groups(load, site->id, fault) && site_aliases_store(load, site->id, fault);
}

bool load_sites(Load *load, GError **error) {
    if (!columns_require(&load->columns, KIND_SITES, ROLE_SITE, error) ||
        !db_site_list_clear(load->db, load->import.id, error) ||
        !db_aliases_clear(load->db, load->import.id, error)) {
        return false;
    }
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Tally repeated = {0};
    ReadResult result = READ_ROW;
    while ((result = load_next(load, error)) == READ_ROW) {
        GError *fault = NULL;
        Site site;
        if (name_is_footer(field_raw(load, ROLE_SITE))) {
            load_pass_footer(load);
            continue;
        }
        if (load_site(load, &site, &fault)) {
            if (!g_hash_table_add(seen, text_key(site.name))) {
                tally_add(&repeated, site.name);
            }
        } else if (!load_reject(load, fault, error)) {
            return false;
        }
    }
    if (repeated.count > 0) {
        g_autofree char *rows = tally_describe(&repeated, "row", "rows");
        notices_add(load->notices, SEVERITY_WARNING, "site_listed_twice",
                    "a site is listed again in %s; the last row of each counts.", rows);
    }
    /* A log may say down under one of a site's names, and up under another. */
    return result == READ_END && site_aliases_check(load, error) &&
           site_aliases_warn_of_overlaps(load, error) && state_log_pair_all(load->db, error);
}
