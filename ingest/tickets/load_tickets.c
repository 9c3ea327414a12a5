#include "ingest/tickets/load_tickets.h"

#include "core/text.h"
#include "db/tickets.h"
#include "ingest/rows/site_splitter.h"
#include "ingest/tickets/families.h"
#include "ingest/tickets/status.h"
#include "ingest/tickets/ticket_fields.h"

#include <string.h>

/* So many tickets of one file may well have been corrected in both site and time. */
enum { FEW_CORRECTIONS = 3 };

typedef struct {
    int64_t first_row;
    int64_t count;
    int64_t planned;
    int64_t doubtful;
    int64_t ended_by_closing;
    int64_t with_time_of_day;
    Tally unknown_statuses; /* of rows with no end */
} Counts;

static bool has(Fields *fields, Role role) {
    return field_text(fields, role)[0] != '\0';
}

/* For a row with no end time. In a file that has no such column, a duration or closing is the end.
 */
static bool lacks_end(Fields *fields) {
    return columns_have(&fields->plan->columns, ROLE_END) ||
           !(has(fields, ROLE_DURATION) || has(fields, ROLE_CLOSED));
}

/* The rules of docs/methods.md, "When a ticket ends", in their order. */
static bool read_end(Fields *fields, Span *span, Counts *counts, GError **fault) {
    if (has(fields, ROLE_END)) {
        return field_end(fields, ROLE_END, span, fault);
    }
    const char *status = field_text(fields, ROLE_STATUS);
    span->end = INSTANT_FOREVER;
    const TicketStatus meaning = ticket_status_judge(status);
    if (meaning == STATUS_UNKNOWN && status[0] != '\0' && lacks_end(fields)) {
        tally_add(&counts->unknown_statuses, status);
    }
    if (meaning == STATUS_OPEN || strcmp(field_raw(fields, ROLE_END), "-") == 0) {
        return true;
    }
    if (has(fields, ROLE_DURATION)) {
        return field_duration(fields, span, fault);
    }
    if (has(fields, ROLE_CLOSED)) {
        counts->ended_by_closing++;
        return field_end(fields, ROLE_CLOSED, span, fault);
    }
    const Role end = columns_have(&fields->plan->columns, ROLE_END) ? ROLE_END : ROLE_STATUS;
    return meaning != STATUS_CLOSED ||
           field_fault(fields, columns_header(&fields->plan->columns, end), fault,
                       "the status is %s, but there is no end time", status);
}

static bool read_start(Fields *fields, Ticket *ticket, GError **fault) {
    Readings start = {0};
    Readings updated = {INSTANT_DAWN, INSTANT_DAWN};
    if (!field_time(fields, ROLE_START, &start, fault) ||
        (has(fields, ROLE_UPDATED) && !field_time(fields, ROLE_UPDATED, &updated, fault))) {
        return false;
    }
    ticket->span.start = start.earlier;
    ticket->updated = updated.earlier;
    return true;
}

static bool store(const FilePlan *plan, Intake *intake, Ticket *ticket, const GPtrArray *sites,
                  Counts *counts, GError **error) {
    for (guint i = 0; i < sites->len; i++) {
        if (!intake_site(plan, intake, g_ptr_array_index(sites, i), &ticket->site, error) ||
            !db_ticket_add(intake->db, ticket, error)) {
            return false;
        }
        counts->first_row = counts->first_row == 0 ? ticket->row : counts->first_row;
    }
    return true;
}

static void show(Fields *fields, Intake *intake, const Ticket *ticket, const GPtrArray *sites) {
    const TimeText start = inspection_time(fields->plan->settings->zone, ticket->span.start, "");
    const TimeText end = inspection_time(fields->plan->settings->zone, ticket->span.end, "open");
    for (guint i = 0; i < sites->len && inspection_wants_row(intake->inspection); i++) {
        const char *const cells[] = {ticket->id, g_ptr_array_index(sites, i),       start.text,
                                     end.text,   ticket->is_planned ? "yes" : "no", ticket->cause};
        inspection_add_row(intake->inspection, fields->row.line, "id,site,start,end,planned,cause",
                           cells);
    }
}

static Span known_span(const Ticket *ticket) {
    return (Span){ticket->span.start,
                  ticket_is_open(ticket) ? ticket->span.start : ticket->span.end};
}

static bool store_filtered(Fields *fields, Intake *intake, Ticket *ticket, SiteSplitter *splitter,
                           Counts *counts, GError **fault) {
    Counts ignored = {0};
    if (!site_splitter_read(fields, splitter, fault) || !read_start(fields, ticket, fault)) {
        return false;
    }
    /* A ticket is often cancelled with no end. */
    if (!read_end(fields, &ticket->span, &ignored, NULL)) {
        ticket->span.end = ticket->span.start;
    }
    /* Where order decides, this file must be read again after any that gave the ticket. */
    if (ticket->updated == INSTANT_DAWN) {
        intake->span = span_hull(intake->span, known_span(ticket));
    }
    return store(fields->plan, intake, ticket, splitter->names, counts, fault);
}

/* A ticket that was reclassified must stop counting, so its newest row is kept though filtered.
 * With no time of update, that can only be a row that follows another. */
static bool keep_filtered(Fields *fields, Intake *intake, SiteSplitter *splitter,
                          GArray *open_starts, Counts *counts, GError **error) {
    Ticket ticket = ticket_from_row(fields, intake);
    ticket.is_filtered = true;
    bool may_replace = true;
    if (ticket.id[0] == '\0') {
        may_replace =
            open_starts->len > 0 && read_start(fields, &ticket, NULL) &&
            g_array_binary_search(open_starts, &ticket.span.start, compare_instants, NULL);
    } else if (!has(fields, ROLE_UPDATED) &&
               !db_ticket_is_known(intake->db, &ticket, &may_replace, error)) {
        return false;
    }
    g_autoptr(GError) fault = NULL;
    if (!may_replace || store_filtered(fields, intake, &ticket, splitter, counts, &fault) ||
        error_is(fault, ERROR_ROW)) {
        return true;
    }
    g_propagate_error(error, g_steal_pointer(&fault));
    return false;
}

static bool load_ticket(Fields *fields, Intake *intake, SiteSplitter *splitter, Counts *counts,
                        GError **fault) {
    Ticket ticket = ticket_from_row(fields, intake);
    if (!site_splitter_read(fields, splitter, fault) || !read_start(fields, &ticket, fault) ||
        !read_end(fields, &ticket.span, counts, fault) ||
        !store(fields->plan, intake, &ticket, splitter->names, counts, fault)) {
        return false;
    }
    if (inspection_wants_row(intake->inspection)) {
        show(fields, intake, &ticket, splitter->names);
    }
    const Span known = known_span(&ticket);
    intake->span = span_hull(intake->span, known);
    counts->count++;
    counts->planned += ticket.is_planned;
    counts->doubtful +=
        text_is_one_of(ticket.type, "degradation") ||
        text_is_one_of(field_raw(fields, ROLE_STATUS), "cancelled|canceled|duplicate|rejected");
    counts->with_time_of_day += strchr(field_raw(fields, ROLE_START), ':') != NULL ||
                                zone_wall(fields->plan->settings->zone, known.start) % DAY != 0 ||
                                span_length(known) % DAY != 0;
    return true;
}

static void add_notices(const FilePlan *plan, Notices *notices, const Counts *counts) {
    if (counts->ended_by_closing > 0) {
        notices_add(notices, SEVERITY_WARNING, "ended_by_closing",
                    "no restore time for %s of %s tickets, so the close time was used, which may "
                    "overstate downtime; --map tickets.end=COLUMN names the restore time.",
                    number_count(counts->ended_by_closing).text, number_count(counts->count).text);
    }
    if (counts->unknown_statuses.count > 0) {
        g_autofree char *rows = tally_describe(&counts->unknown_statuses, "row", "rows");
        notices_add(notices, SEVERITY_WARNING, "status_unknown",
                    "the status of %s with no end says neither open nor closed. Such a ticket "
                    "ends by its duration or close time, or else stays open; --skip COLUMN=VALUE "
                    "leaves it out.",
                    rows);
    }
    if (counts->count > 0 && counts->with_time_of_day == 0) {
        notices_add(notices, SEVERITY_SERIOUS, "dates_only",
                    "its tickets have dates but no times of day, so outages last whole days or no "
                    "time; --map tickets.start=DATE+TIME joins two columns.");
    }
    if (counts->doubtful > 0 && plan->filter == NULL) {
        notices_add(notices, SEVERITY_WARNING, "doubtful_outages",
                    "%s of its tickets are degradations, cancelled or duplicates, and count as "
                    "outages; --skip COLUMN=VALUE leaves them out.",
                    number_count(counts->doubtful).text);
    }
    if (counts->count > 0 && counts->planned == 0 && plan->settings->is_planned_given) {
        notices_add(notices, SEVERITY_NOTE, "nothing_planned",
                    "no ticket's type or cause matches --planned.");
    }
}

static bool warn_of_shared_ids(const FilePlan *plan, Intake *intake, int64_t first_row,
                               GError **error) {
    int64_t count = 0;
    if (columns_have(&plan->columns, ROLE_UPDATED) &&
        !db_tickets_count_displaced(intake->db, first_row, &count, error)) {
        return false;
    }
    if (count > FEW_CORRECTIONS) {
        notices_add(intake->notices, SEVERITY_SERIOUS, "ids_shared",
                    "%s of its rows don't count, because newer rows at other sites and times have "
                    "their id. If '%s' does not tell tickets apart, say --map tickets.id=COLUMN, "
                    "or --map tickets.id= for none.",
                    number_count(count).text, columns_header(&plan->columns, ROLE_ID));
    }
    return true;
}

bool load_tickets(const FilePlan *plan, Rows *rows, Intake *intake, GError **error) {

    g_autoptr(GArray) open_starts = g_array_new(FALSE, FALSE, sizeof(Instant));
    if (plan->filter != NULL &&
        !db_tickets_open_without_id(intake->db, plan->settings->source, open_starts, error)) {
        return false;
    }
    g_auto(SiteSplitter) splitter = site_splitter_new(intake->db);
    Counts counts = {0};
    ReadResult result = READ_ROW;

    while ((result = rows_next_or_filtered(rows, error)) == READ_ROW) {
        GError *fault = NULL;
        const bool ok =
            rows->is_filtered
                ? keep_filtered(&rows->fields, intake, &splitter, open_starts, &counts, &fault)
                : load_ticket(&rows->fields, intake, &splitter, &counts, &fault);
        if (!ok && !rows_reject(rows, fault, error)) {
            return false;
        }
    }
    add_notices(plan, intake->notices, &counts);
    site_splitter_add_notices(&splitter, intake->notices);
    return result == READ_END &&
           (counts.first_row == 0 ||
            (ticket_families_settle_since(intake->db, counts.first_row, error) &&
             warn_of_shared_ids(plan, intake, counts.first_row, error)));
}
