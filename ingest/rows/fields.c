#include "ingest/rows/fields.h"

#include "core/duration.h"
#include "core/text.h"
#include "db/sites.h"
#include "ingest/limits.h"

#include <math.h>
#include <string.h>

enum { LONGEST_QUOTE = 60, LONGEST_SITE_NAME = 1000 };

const char *field_raw(Load *load, Role role) {
    return columns_text(&load->columns, role, &load->row, load->joined[role]);
}

const char *field_text(Load *load, Role role) {
    const char *text = field_raw(load, role);
    return cell_is_empty(text) ? "" : text;
}

static bool fault_in_cell(Load *load, const char *column, const char *text, const char *complaint,
                          GError **fault) {
    g_autofree char *quote = text_shorten(text, LONGEST_QUOTE);
    return load_fault(load, column, fault, "'%s' %s", quote, complaint);
}

static bool fault_in_role(Load *load, Role role, const char *complaint, GError **fault) {
    const char *column = columns_header(&load->columns, role);
    const char *text = field_raw(load, role);
    return text[0] == '\0' ? load_fault(load, column, fault, "the %s is empty", role_name(role))
                           : fault_in_cell(load, column, text, complaint, fault);
}

static char *site_from_file_name(const char *path) {
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GRegex) extras =
        g_regex_new("(\\.[a-z][a-z0-9]{0,3})+$|[-_ .]*(?<![0-9])(19|20)\\d\\d[-_.]?(0[1-9]|1[0-2])"
                    "([-_.]?[0-3]\\d([-_T ]?\\d\\d([-_:.]?\\d\\d){1,2})?)?(?![0-9])",
                    G_REGEX_CASELESS, 0, NULL);
    g_autofree char *rest = g_regex_replace_literal(extras, name, -1, 0, "", 0, NULL);
    return g_strdup(rest + strspn(rest, "-_ ."));
}

bool field_name_only_site(Load *load, GError **error) {
    if (columns_have(&load->columns, ROLE_SITE)) {
        return true;
    }
    const bool is_named = load->settings->site_name != NULL;
    load->only_site =
        is_named ? g_strdup(load->settings->site_name) : site_from_file_name(load->path);
    if (load->only_site[0] == '\0') {
        return error_set(error, ERROR_INPUT,
                         "it has no site column; say --map %s.site=COLUMN or --site-name NAME",
                         record_kind_name(load->import.kind));
    }
    if (!is_named) {
        /* A ticket system's export is seldom of one site. */
        const Severity doubt = load->columns.layout != NULL ? SEVERITY_SERIOUS : SEVERITY_WARNING;
        notices_add(load->notices, load->import.kind == KIND_TICKETS ? doubt : SEVERITY_NOTE,
                    "no_site_column",
                    "found no site column, so all rows count as one site, '%s'; "
                    "--map %s.site=COLUMN or --site-name NAME settles it.",
                    load->only_site, record_kind_name(load->import.kind));
    }
    return true;
}

bool field_site_name(Load *load, const char **name, GError **fault) {
    *name = load->only_site != NULL ? load->only_site : field_raw(load, ROLE_SITE);
    if (load->only_site == NULL && cell_is_nameless(*name)) {
        return fault_in_role(load, ROLE_SITE, "names no site", fault);
    }
    return strlen(*name) <= LONGEST_SITE_NAME ||
           fault_in_role(load, ROLE_SITE, "is too long for a site's name", fault);
}

bool field_hold_name(Load *load, const char *name, GError **error) {
    load->name_bytes += strlen(name);
    return load->name_bytes <= (size_t)MOST_NAMES_MIB << 20 ||
           error_set(error, ERROR_INPUT,
                     "its names of sites and cells are over the limit of %d MiB; check their "
                     "columns with --map",
                     MOST_NAMES_MIB);
}

bool field_intern_site(Load *load, const char *name, SiteId *site, GError **error) {
    const SiteId *known = g_hash_table_lookup(load->site_ids, name);
    if (known != NULL) {
        *site = *known;
        return true;
    }
    if (!field_hold_name(load, name, error) || !db_site_intern(load->db, name, site, error)) {
        return false;
    }
    if (*site > MOST_SITES) {
        return error_set(error, ERROR_INPUT,
                         "there are over the limit of %d sites; is '%s' the column of sites? --map "
                         "%s.site=COLUMN names it",
                         MOST_SITES, columns_header(&load->columns, ROLE_SITE),
                         record_kind_name(load->import.kind));
    }
    g_hash_table_insert(load->site_ids, g_strdup(name), g_memdup2(site, sizeof *site));
    return true;
}

static StampStatus parse_stamp(Load *load, Role role, Stamp *stamp) {
    const char *text = field_raw(load, role);
    const DateOrder order = load->conventions.date_order;
    Seconds length = 0;
    return load->conventions.has_ranges ? stamp_parse_range(text, order, stamp, &length)
                                        : stamp_parse_named(text, order, stamp);
}

static bool read_stamp(Load *load, Role role, Stamp *stamp, GError **fault) {
    StampStatus status = parse_stamp(load, role, stamp);
    if (stamp->needs_order && load->conventions.date_order == DATE_ORDER_UNKNOWN &&
        load->conventions.is_partial) {
        if (!load_finish_survey(load, fault)) {
            return false;
        }
        status = parse_stamp(load, role, stamp);
    }
    if (status != STAMP_OK) {
        return fault_in_role(load, role,
                             status == STAMP_AMBIGUOUS
                                 ? "may be day first or month first; say --date-order"
                                 : "is not a date and time",
                             fault);
    }
    return stamp->has_clock || load->columns.roles[role].count < 2 ||
           fault_in_role(load, role, "has no time of day beside it", fault);
}

/* CST is one of three zones, and people write CET all summer; so a name must agree with --tz. */
static bool fits_zone(const Load *load, Stamp stamp) {
    return zone_wall(load->settings->zone, stamp.wall - stamp.offset) == stamp.wall;
}

static bool resolve_stamp(Load *load, Role role, Stamp stamp, Readings *time, GError **fault) {
    const Column *column = &load->columns.roles[role];
    if (stamp.has_zone_name && !fits_zone(load, stamp)) {
        return fault_in_role(load, role, "names another zone than --tz does", fault);
    }
    if (!stamp.has_offset && column->has_offset) {
        stamp.has_offset = true;
        stamp.offset = column->offset;
    }
    load->has_local_times |= !stamp.has_offset;
    load->conventions.marks_summer |= stamp.is_summer;
    *time = stamp_resolve(stamp, load->settings->zone);
    /* Where summer time is marked, a repeated time without the mark is the second. */
    time->earlier = load->conventions.marks_summer ? time->later : time->earlier;
    return true;
}

bool field_time(Load *load, Role role, Readings *time, GError **fault) {
    Stamp stamp;
    if (!read_stamp(load, role, &stamp, fault) || !resolve_stamp(load, role, stamp, time, fault)) {
        return false;
    }
    if (load->import.kind != KIND_SITES && time->earlier < EARLIEST_TIME) {
        return fault_in_role(load, role, "is before 1980", fault);
    }
    if (load->import.kind != KIND_SITES && time->earlier > load->settings->now + FURTHEST_AHEAD) {
        return fault_in_role(load, role, "lies years in the future", fault);
    }
    return true;
}

bool field_end(Load *load, Role role, Span *span, GError **fault) {
    Readings end = {0};
    if (!field_time(load, role, &end, fault)) {
        return false;
    }
    span->end = end.earlier >= span->start ? end.earlier : end.later;
    return span->end >= span->start || fault_in_role(load, role, "is before the start", fault);
}

static bool settle_mark_for(Load *load, const char *text, GError **error) {
    return load->conventions.decimal_mark != DECIMAL_UNKNOWN || !load->conventions.is_partial ||
           strpbrk(text, ".,") == NULL || load_finish_survey(load, error);
}

double unit_in_header(const char *header) {
    g_autofree char *slug = text_slug(header);
    g_auto(GStrv) words = g_strsplit(slug, "_", 0);
    double unit = strstr(slug, "mm_ss") != NULL && !text_slug_has(slug, "h|hh") ? MINUTE : 0;
    for (guint i = 0; words[i] != NULL && unit == 0; i++) {
        unit = duration_unit(words[i]);
    }
    return unit;
}

bool field_duration(Load *load, Span *span, GError **fault) {
    const char *header = columns_header(&load->columns, ROLE_DURATION);
    const size_t column = load->columns.roles[ROLE_DURATION].parts[0];
    double unit = load->settings->duration_unit;
    unit = unit > 0 ? unit : unit_in_header(header);
    unit = unit > 0 ? unit : unit_in_header(row_cell(table_units(load->table), column));
    if (!settle_mark_for(load, field_raw(load, ROLE_DURATION), fault)) {
        return false;
    }
    double seconds = 0;
    const DurationStatus status = duration_parse(field_raw(load, ROLE_DURATION),
                                                 load->conventions.decimal_mark, unit, &seconds);
    if (status == DURATION_NEEDS_UNIT) {
        return error_set(fault, ERROR_INPUT,
                         "the column '%s' holds bare numbers; give their unit with "
                         "--duration-unit, such as s, min or h",
                         header);
    }
    if (status != DURATION_OK) {
        return fault_in_role(load, ROLE_DURATION, "is not a duration", fault);
    }
    span->end = span->start + llround(seconds);
    return span->end <= load->settings->now + FURTHEST_AHEAD ||
           fault_in_role(load, ROLE_DURATION, "ends years in the future", fault);
}

/* What is wrong with the cell, or NULL. */
static const char *read_amount(const char *text, DecimalMark mark, const Unit *wanted,
                               double *amount) {
    const Unit *unit = NULL;
    if (!quantity_parse(text, mark, amount, &unit)) {
        const bool is_unclear =
            mark == DECIMAL_UNKNOWN && quantity_parse(text, DECIMAL_COMMA, amount, &unit);
        const char *complaint =
            is_unclear ? "may have decimals or thousands; say --decimal" : "is not a number";
        *amount = NAN;
        return cell_is_empty(text) ? NULL : complaint;
    }
    if (unit != NULL && unit != wanted) {
        if (wanted == NULL || wanted->dimension != unit->dimension) {
            return "has a unit that does not fit its column";
        }
        *amount = *amount * unit->size / wanted->size;
    }
    if (*amount < 0) {
        return "is negative";
    }
    return *amount > LARGEST_AMOUNT ? "is too large to be believed" : NULL;
}

bool field_amount(Load *load, ValueColumn column, double *amount, GError **fault) {
    const char *text = row_cell(&load->row, column.index);
    if (!settle_mark_for(load, text, fault)) {
        return false;
    }
    const char *complaint = read_amount(text, load->conventions.decimal_mark, column.unit, amount);
    return complaint == NULL ||
           fault_in_cell(load, load->columns.header->cells[column.index], text, complaint, fault);
}
