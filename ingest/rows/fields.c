#include "ingest/rows/fields.h"

#include "core/duration.h"
#include "core/text.h"

#include <math.h>
#include <string.h>

enum { LONGEST_QUOTE = 60, LONGEST_SITE_NAME = 1000 };

Fields fields_new(const FilePlan *plan) {
    Fields fields = {.plan = plan,
                     .details = g_string_new(NULL),
                     .marks_summer = plan->conventions.marks_summer};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        fields.joined[role] = g_string_new(NULL);
    }
    return fields;
}

void fields_clear(Fields *fields) {
    if (fields->details != NULL) {
        g_string_free(g_steal_pointer(&fields->details), TRUE);
    }
    for (Role role = 0; role < ROLE_COUNT && fields->joined[role] != NULL; role++) {
        g_string_free(g_steal_pointer(&fields->joined[role]), TRUE);
    }
}

const char *field_raw(Fields *fields, Role role) {
    return columns_text(&fields->plan->columns, role, &fields->row, fields->joined[role]);
}

const char *field_text(Fields *fields, Role role) {
    const char *text = field_raw(fields, role);
    return cell_is_empty(text) ? "" : text;
}

static bool fault_in_cell(Fields *fields, const char *column, const char *text,
                          const char *complaint, GError **fault) {
    g_autofree char *quote = text_shorten(text, LONGEST_QUOTE);
    return field_fault(fields, column, fault, "'%s' %s", quote, complaint);
}

bool field_fault_in(Fields *fields, Role role, const char *complaint, GError **fault) {
    const char *column = columns_header(&fields->plan->columns, role);
    const char *text = field_raw(fields, role);
    return text[0] == '\0' ? field_fault(fields, column, fault, "the %s is empty", role_name(role))
                           : fault_in_cell(fields, column, text, complaint, fault);
}

bool field_site_name(Fields *fields, const char **name, GError **fault) {
    *name =
        fields->plan->only_site != NULL ? fields->plan->only_site : field_raw(fields, ROLE_SITE);
    if (fields->plan->only_site == NULL && cell_is_nameless(*name)) {
        return field_fault_in(fields, ROLE_SITE, "names no site", fault);
    }
    return strlen(*name) <= LONGEST_SITE_NAME ||
           field_fault_in(fields, ROLE_SITE, "is too long for a site's name", fault);
}

static bool ask_for_survey(Fields *fields, GError **error) {
    fields->needs_survey = true;
    return error_set(error, ERROR_INPUT, "its first rows leave its dates or numbers in doubt");
}

static bool check_mark(Fields *fields, const char *text, GError **error) {
    const Conventions *conventions = &fields->plan->conventions;
    return conventions->decimal_mark != DECIMAL_UNKNOWN || !conventions->is_partial ||
           strpbrk(text, ".,") == NULL || ask_for_survey(fields, error);
}

static StampStatus parse_stamp(Fields *fields, Role role, Stamp *stamp) {
    const char *text = field_raw(fields, role);
    const DateOrder order = fields->plan->conventions.date_order;
    Seconds length = 0;
    return fields->plan->conventions.has_ranges && (role == ROLE_TIME || role == ROLE_START)
               ? stamp_parse_range(text, order, stamp, &length)
               : stamp_parse_named(text, order, stamp);
}

static bool read_stamp(Fields *fields, Role role, Stamp *stamp, GError **fault) {
    const StampStatus status = parse_stamp(fields, role, stamp);
    if (stamp->needs_order && fields->plan->conventions.date_order == DATE_ORDER_UNKNOWN &&
        fields->plan->conventions.is_partial) {
        return ask_for_survey(fields, fault);
    }
    if (status != STAMP_OK) {
        return field_fault_in(fields, role,
                              status == STAMP_AMBIGUOUS
                                  ? "may be day first or month first; say --date-order"
                                  : "is not a date and time",
                              fault);
    }
    return stamp->has_clock ||
           fields->plan->columns.roles[role].count ==
               fields->plan->columns.roles[role].date_parts ||
           field_fault_in(fields, role, "has no time of day beside it", fault);
}

/* CST is one of three zones, and people write CET all summer; so a name must agree with --tz. */
static bool fits_zone(const Fields *fields, Stamp stamp) {
    return zone_wall(fields->plan->settings->zone, stamp.wall - stamp.offset) == stamp.wall;
}

static bool resolve_stamp(Fields *fields, Role role, Stamp stamp, Readings *time, GError **fault) {
    const Column *column = &fields->plan->columns.roles[role];
    if (stamp.has_zone_name && !fits_zone(fields, stamp)) {
        return field_fault_in(fields, role, "names another zone than --tz does", fault);
    }
    if (!stamp.has_offset && column->has_offset) {
        stamp.has_offset = true;
        stamp.offset = column->offset;
    }
    fields->has_local_times |= !stamp.has_offset;
    fields->marks_summer |= stamp.is_summer;
    *time = stamp_resolve(stamp, fields->plan->settings->zone);
    /* Where summer time is marked, a repeated time without the mark is the second. */
    time->earlier = fields->marks_summer ? time->later : time->earlier;
    return true;
}

bool field_time(Fields *fields, Role role, Readings *time, GError **fault) {
    Stamp stamp;
    if (!read_stamp(fields, role, &stamp, fault) ||
        !resolve_stamp(fields, role, stamp, time, fault)) {
        return false;
    }
    if (fields->plan->kind != KIND_SITES && time->earlier < EARLIEST_TIME) {
        return field_fault_in(fields, role, "is before 1980", fault);
    }
    if (fields->plan->kind != KIND_SITES && role != ROLE_REPEAT_UNTIL &&
        time->earlier > fields->plan->settings->now + FURTHEST_AHEAD) {
        return field_fault_in(fields, role, "lies years in the future", fault);
    }
    return true;
}

static bool read_range_end(Fields *fields, Readings *end, GError **fault) {
    Stamp stamp;
    Seconds length = 0;
    if (stamp_parse_range(field_raw(fields, ROLE_START), fields->plan->conventions.date_order,
                          &stamp, &length) != STAMP_OK) {
        return field_fault_in(fields, ROLE_START, "is not a range of times", fault);
    }
    /* Beside its date, 09:00 - 09:00 is a blip, as it is in two columns. */
    stamp.wall += length == DAY && fields->plan->columns.roles[ROLE_START].count > 1 ? 0 : length;
    return resolve_stamp(fields, ROLE_START, stamp, end, fault);
}

bool field_end(Fields *fields, Role role, Span *span, GError **fault) {
    const bool is_range = role == ROLE_END && fields->plan->conventions.has_ranges;
    const Zone *zone = fields->plan->settings->zone;
    const char *text = field_raw(fields, role);
    Readings end = {0};
    Seconds clock = 0;
    /* A bare time of day is the first such after the start, and so is the midnight of its date. */
    const bool is_bare =
        !is_range && strlen(text) <= strlen("12:00:00 p. m.") && stamp_parse_clock(text, &clock);
    if (!is_bare &&
        !(is_range ? read_range_end(fields, &end, fault) : field_time(fields, role, &end, fault))) {
        return false;
    }
    if (is_bare || (end.later < span->start && g_str_has_suffix(text, "idnight") &&
                    end.later + DAY > span->start)) {
        const Column *column = &fields->plan->columns.roles[role];
        const WallTime start =
            column->has_offset ? span->start + column->offset : zone_wall(zone, span->start);
        WallTime wall = floor_to(start, DAY) + clock;
        wall += wall < floor_to(start, MINUTE) ? DAY : 0;
        end = stamp_resolve(
            (Stamp){MAX(wall, start), column->offset, .has_offset = column->has_offset}, zone);
    }
    span->end = end.earlier >= span->start ? end.earlier : end.later;
    return span->end >= span->start || field_fault_in(fields, role, "is before the start", fault);
}

bool field_duration(Fields *fields, Span *span, GError **fault) {
    const char *header = columns_header(&fields->plan->columns, ROLE_DURATION);

    if (!check_mark(fields, field_raw(fields, ROLE_DURATION), fault)) {
        return false;
    }
    g_autoptr(GString) text = g_string_new(field_raw(fields, ROLE_DURATION));
    if (strstr(header, "dd:hh") != NULL || strstr(header, "DD:HH") != NULL) {
        g_string_replace(text, ":", "d ", 1);
    }
    double seconds = 0;
    const DurationStatus status = duration_parse(text->str, fields->plan->conventions.decimal_mark,
                                                 fields->plan->columns.duration_unit, &seconds);
    if (status == DURATION_NEEDS_UNIT) {
        return error_set(fault, ERROR_INPUT,
                         "the column '%s' holds bare numbers; give their unit with "
                         "--duration-unit, such as s, min or h",
                         header);
    }
    if (status != DURATION_OK) {
        return field_fault_in(fields, ROLE_DURATION, "is not a duration", fault);
    }
    span->end = span->start + llround(seconds);
    return span->end <= fields->plan->settings->now + FURTHEST_AHEAD ||
           field_fault_in(fields, ROLE_DURATION, "ends years in the future", fault);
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

bool field_amount(Fields *fields, ValueColumn column, double *amount, GError **fault) {
    const char *text = row_cell(&fields->row, column.index);
    if (!check_mark(fields, text, fault)) {
        return false;
    }
    const char *complaint =
        read_amount(text, fields->plan->conventions.decimal_mark, column.unit, amount);
    return complaint == NULL ||
           fault_in_cell(fields, fields->plan->columns.header->cells[column.index], text, complaint,
                         fault);
}
