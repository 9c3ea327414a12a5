#include "core/text.h"
#include "db/tickets.h"
#include "ingest/fields.h"
#include "ingest/loaders.h"
#include "ingest/ticket_families.h"

#include <string.h>

static const char OPEN_STATES[] =
    "open|opened|new|active|ongoing|in progress|in-progress|in_progress|work in progress|assigned|"
    "pending|on hold|acknowledged|investigating|reopened|unresolved|uncleared|problem|down|to do";
static const char CLOSED_STATES[] =
    "closed|resolved|done|cleared|fixed|restored|complete|completed|solved|cancelled|canceled";

typedef struct {
    int64_t first_row;
    int64_t count;
    int64_t planned;
    int64_t ended_by_closing;
    int64_t with_time_of_day;
} Counts;

static bool has(Load *load, Role role) {
    return field_text(load, role)[0] != '\0';
}

/* The rules of docs/methods.md, "When a ticket ends", in their order. */
static bool read_end(Load *load, Span *span, Counts *counts, GError **fault) {
    if (has(load, ROLE_END)) {
        return field_end(load, ROLE_END, span, fault);
    }
    const char *status = field_text(load, ROLE_STATUS);
    span->end = INSTANT_FOREVER;
    if (text_is_one_of(status, OPEN_STATES) || strcmp(field_raw(load, ROLE_END), "-") == 0) {
        return true;
    }
    if (has(load, ROLE_DURATION)) {
        return field_duration(load, span, fault);
    }
    if (has(load, ROLE_CLOSED)) {
        counts->ended_by_closing++;
        return field_end(load, ROLE_CLOSED, span, fault);
    }
    g_autofree char *first_word = g_strndup(status, strcspn(status, " -/("));
    const Role end = columns_have(&load->columns, ROLE_END) ? ROLE_END : ROLE_STATUS;
    return !text_is_one_of(first_word, CLOSED_STATES) ||
           load_fault(load, columns_header(&load->columns, end), fault,
                      "the status is %s, but there is no end time", first_word);
}

static bool marks_planned(const Load *load, const char *text) {
    if (text[0] == '\0') {
        return false;
    }
    g_autofree char *key = text_key(text);
    return g_strv_contains((const char *const *)load->settings->planned, key);
}

static bool is_planned(Load *load, const Ticket *ticket) {
    const char *flag = field_text(load, ROLE_PLANNED);
    const Answer answer = cell_answer(flag);
    if (answer != ANSWER_NONE) {
        return answer == ANSWER_YES;
    }
    return marks_planned(load, flag) || marks_planned(load, ticket->type) ||
           marks_planned(load, ticket->cause);
}

static bool read_times(Load *load, Ticket *ticket, Counts *counts, GError **fault) {
    Readings start = {0};
    Readings updated = {INSTANT_DAWN, INSTANT_DAWN};
    if (!field_time(load, ROLE_START, &start, fault) ||
        (has(load, ROLE_UPDATED) && !field_time(load, ROLE_UPDATED, &updated, fault))) {
        return false;
    }
    ticket->span.start = start.earlier;
    ticket->updated = updated.earlier;
    return read_end(load, &ticket->span, counts, fault);
}

static bool load_ticket(Load *load, Counts *counts, GError **fault) {
    Ticket ticket = {.import = load->import.id,
                     .source = has(load, ROLE_SOURCE) ? field_raw(load, ROLE_SOURCE)
                                                      : load->settings->source,
                     .id = field_text(load, ROLE_ID),
                     .type = field_text(load, ROLE_TYPE),
                     .cause = field_text(load, ROLE_CAUSE),
                     .severity = field_text(load, ROLE_SEVERITY)};
    ticket.is_planned = is_planned(load, &ticket);
    const char *site = NULL;
    if (!field_site_name(load, &site, fault) || !read_times(load, &ticket, counts, fault) ||
        !field_intern_site(load, site, &ticket.site, fault) ||
        !db_ticket_add(load->db, &ticket, fault)) {
        return false;
    }
    const Span known = {ticket.span.start,
                        ticket_is_open(&ticket) ? ticket.span.start : ticket.span.end};
    load->import.span = span_hull(load->import.span, known);
    counts->first_row = counts->count++ == 0 ? ticket.row : counts->first_row;
    counts->planned += ticket.is_planned;
    counts->with_time_of_day += strchr(field_raw(load, ROLE_START), ':') != NULL ||
                                zone_wall(load->settings->zone, known.start) % DAY != 0 ||
                                span_length(known) % DAY != 0;
    return true;
}

static void add_notices(Load *load, const Counts *counts) {
    if (counts->ended_by_closing > 0) {
        notices_add(load->notices, SEVERITY_WARNING, "ended_by_closing",
                    "no restore time for %s of %s tickets, so the close time was used, which may "
                    "overstate downtime; --map tickets.end=COLUMN names the restore time.",
                    number_count(counts->ended_by_closing).text, number_count(counts->count).text);
    }
    if (counts->count > 0 && counts->with_time_of_day == 0) {
        notices_add(load->notices, SEVERITY_SERIOUS, "dates_only",
                    "its tickets have dates but no times of day, so outages last whole days or no "
                    "time; --map tickets.start=DATE+TIME joins two columns.");
    }
    if (counts->count > 0 && counts->planned == 0 && load->settings->is_planned_given) {
        notices_add(load->notices, SEVERITY_NOTE, "nothing_planned",
                    "no ticket's type or cause matches --planned.");
    }
}

/* A column that plays no role may well hold the site, and pooling sites would merge their outages.
 */
static bool may_be_of_one_site(const Load *load) {
    bool are_all_used = true;
    for (size_t i = 0; i < load->columns.header->count; i++) {
        are_all_used &= columns_use(&load->columns, i);
    }
    return are_all_used || load->settings->site_name != NULL;
}

bool load_tickets(Load *load, GError **error) {
    const Columns *columns = &load->columns;
    const bool can_end = columns_have(columns, ROLE_DURATION) || columns_have(columns, ROLE_CLOSED);
    if (!columns_require(columns, KIND_TICKETS, ROLE_START, error) ||
        !(can_end || columns_require(columns, KIND_TICKETS, ROLE_END, error)) ||
        !(may_be_of_one_site(load) || columns_require(columns, KIND_TICKETS, ROLE_SITE, error)) ||
        !field_name_only_site(load, error)) {
        return false;
    }
    Counts counts = {0};
    ReadResult result = READ_ROW;
    while ((result = load_next(load, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_ticket(load, &counts, &fault) && !load_reject(load, fault, error)) {
            return false;
        }
    }
    add_notices(load, &counts);
    return result == READ_END &&
           (counts.count == 0 || ticket_families_settle_since(load->db, counts.first_row, error));
}
