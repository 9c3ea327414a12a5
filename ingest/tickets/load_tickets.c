#include "ingest/tickets/load_tickets.h"

#include "core/text.h"
#include "db/tickets.h"
#include "ingest/rows/site_splitter.h"
#include "ingest/tickets/ending.h"
#include "ingest/tickets/families.h"
#include "ingest/tickets/marks.h"
#include "ingest/tickets/ticket_fields.h"

#include <math.h>
#include <string.h>

/* So many tickets of one file may well have been corrected in both site and time. */
enum { FEW_CORRECTIONS = 3 };

/* So many may well be blips, even if a small file has no others. */
enum { FEW_BLIPS = 10 };

/* A ticket with an end such as NA is still open only if it is this near the file's last start. */
#define RECENT WEEK

typedef struct {
    int64_t count;
    int64_t planned;
    int64_t ended;
    int64_t foreseen_ends; /* of open tickets, after their last update */
    int64_t ended_by_closing;
    int64_t with_time_of_day;
    int64_t unknown_lengths;
    int64_t zero_lengths;
    Tally unknown_statuses; /* of rows with no end */
    Instant last_start;
} Counts;

typedef struct {
    SiteSplitter *splitter;
    Marks *marks;
    GArray *undecided;   /* of Ticket: those whose end is unknown, until the last start is */
    GStringChunk *texts; /* of those */
    Counts counts;
    TicketImport stored;
} Tickets;

static bool read_start(Fields *fields, Ticket *ticket, GError **fault) {
    Readings start = {0};
    Readings updated = {INSTANT_DAWN, INSTANT_DAWN};
    if (!field_time(fields, ROLE_START, &start, fault) ||
        (field_text(fields, ROLE_UPDATED)[0] != '\0' &&
         !field_time(fields, ROLE_UPDATED, &updated, fault))) {
        return false;
    }
    ticket->span.start = start.earlier;
    ticket->updated = updated.earlier;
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

static void hold(Tickets *tickets, Ticket ticket) {
    const char **const texts[] = {&ticket.source,   &ticket.id,   &ticket.type,   &ticket.cause,
                                  &ticket.severity, &ticket.cell, &ticket.details};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        *texts[i] = g_string_chunk_insert_const(tickets->texts, *texts[i]);
    }
    g_array_append_val(tickets->undecided, ticket);
}

static bool store(const FilePlan *plan, Intake *intake, Tickets *tickets, Ticket *ticket,
                  EndKind ending, GError **error) {
    const GPtrArray *sites = tickets->splitter->names;
    if (!ticket->is_of_other_site) {
        intake->span = span_hull(intake->span, known_span(ticket));
        tickets->counts.last_start = MAX(tickets->counts.last_start, ticket->span.start);
    }
    for (guint i = 0; i < sites->len; i++) {
        if (!intake_site(plan, intake, g_ptr_array_index(sites, i), &ticket->site, error)) {
            return false;
        }
        if (ending == END_UNKNOWN) {
            hold(tickets, *ticket);
        } else if (!db_tickets_import_row(intake->db, &tickets->stored, ticket, error)) {
            return false;
        }
    }
    return true;
}

static bool store_undecided(Db *db, Tickets *tickets, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < tickets->undecided->len; i++) {
        Ticket *ticket = &g_array_index(tickets->undecided, Ticket, i);
        if (!ticket_is_open(ticket) || ticket->span.start < tickets->counts.last_start - RECENT) {
            ticket->span.end = ticket->span.start;
            tickets->counts.unknown_lengths++;
        }
        ok = db_tickets_import_row(db, &tickets->stored, ticket, error);
    }
    return ok;
}

/* A row that is no outage still shows that its site was watched, and may withdraw a ticket. It need
 * not be sound. */
static bool load_other_row(Rows *rows, Intake *intake, Tickets *tickets, Sayings status,
                           GError **error) {
    Fields *fields = &rows->fields;
    Ticket ticket;
    EndKind ending = END_PLAIN;
    g_autoptr(GError) fault = NULL;
    if (ticket_from_row(fields, intake, &ticket, &fault) &&
        site_splitter_read(fields, tickets->splitter, &fault) &&
        read_start(fields, &ticket, &fault)) {
        if (!ticket_read_end(fields, status, &ticket.span, &ending, NULL) ||
            (rows->fate == ROW_KEPT && ticket_is_open(&ticket))) {
            ticket.span.end = ticket.span.start;
        }
        ticket.is_filtered = true;
        ticket.is_of_other_site = rows->fate == ROW_OF_OTHER_SITE;
        return (ticket.is_of_other_site && ticket.id[0] == '\0') ||
               store(fields->plan, intake, tickets, &ticket, END_PLAIN, error);
    }
    if (error_is(fault, ERROR_ROW)) {
        return true;
    }
    g_propagate_error(error, g_steal_pointer(&fault));
    return false;
}

static void count(Fields *fields, const Ticket *ticket, Sayings status, EndKind ending,
                  Counts *counts) {
    counts->count++;
    counts->planned += ticket->is_planned;
    counts->ended += !ticket_is_open(ticket);
    counts->foreseen_ends += (status & SAYS_OPEN) && !ticket->is_planned &&
                             !ticket_is_open(ticket) && ticket->updated != INSTANT_DAWN &&
                             ticket->span.end > ticket->updated + HOUR;
    counts->zero_lengths += ending != END_UNKNOWN && ticket->span.end == ticket->span.start;
    counts->ended_by_closing += ending == END_BY_CLOSING;
    counts->with_time_of_day +=
        strchr(field_raw(fields, ROLE_START), ':') != NULL ||
        zone_wall(fields->plan->settings->zone, ticket->span.start) % DAY != 0;
    if (ending == END_IN_DOUBT) {
        tally_add(&counts->unknown_statuses, field_text(fields, ROLE_STATUS));
    }
}

static bool load_row(Rows *rows, Intake *intake, Tickets *tickets, GError **fault) {
    Fields *fields = &rows->fields;

    const Marking marking = marks_read(tickets->marks, &fields->row);
    if (rows->fate == ROW_KEPT && marking.is_no_outage) {
        marks_count(tickets->marks, marking, 0);
    }
    if (rows->fate != ROW_KEPT || marking.is_no_outage) {
        return load_other_row(rows, intake, tickets, marking.status, fault);
    }
    Ticket ticket;
    EndKind ending = END_PLAIN;
    /* In a table of periods, "down" is what a row was, and not that it still is. */
    const Sayings status =
        marking.status == marking.state && (marking.state & SAYS_DOWN) ? 0 : marking.status;
    if (!ticket_from_row(fields, intake, &ticket, fault) ||
        !site_splitter_read(fields, tickets->splitter, fault) ||
        !read_start(fields, &ticket, fault) ||
        !ticket_read_end(fields, status, &ticket.span, &ending, fault)) {
        return false;
    }
    ticket.is_planned = marking.is_planned;
    ticket.is_paused = marking.state & SAYS_PAUSED;
    if ((isnan(ticket.depth) || ticket.is_planned) && !ticket.is_paused) {
        marks_count(tickets->marks, marking, to_hours(span_length(known_span(&ticket))));
    }
    count(fields, &ticket, status, ending, &tickets->counts);
    if (inspection_wants_row(intake->inspection)) {
        show(fields, intake, &ticket, tickets->splitter->names);
    }
    return store(fields->plan, intake, tickets, &ticket, ending, fault);
}

static void add_notices(const FilePlan *plan, const Counts *counts, Notices *notices) {
    if (counts->ended_by_closing > 0) {
        notices_add(notices, SEVERITY_WARNING, "ended_by_closing",
                    "no restore time for %s of %s tickets, so the close time was used, which may "
                    "overstate downtime; --map tickets.end=COLUMN names the restore time.",
                    number_count(counts->ended_by_closing).text, number_count(counts->count).text);
    }
    if (counts->foreseen_ends > 0) {
        notices_add(
            notices,
            counts->foreseen_ends > counts->count / 10 ? SEVERITY_SERIOUS : SEVERITY_WARNING,
            "doubtful_outages",
            "%s of its %s tickets are open, and end after their last update, so that end is "
            "only foreseen, yet counts; --skip COLUMN=VALUE leaves them out.",
            number_count(counts->foreseen_ends).text, number_count(counts->count).text);
    }
    if (counts->unknown_statuses.count > 0) {
        g_autofree char *rows = tally_describe(&counts->unknown_statuses, "row", "rows");
        notices_add(
            notices, SEVERITY_WARNING, "status_unknown",
            "the status of %s with no end says neither open nor closed. Such a ticket ends by its "
            "duration or close time, or else stays open; --skip COLUMN=VALUE leaves it out.",
            rows);
    }
    if (counts->unknown_lengths > 0) {
        notices_add(notices,
                    counts->unknown_lengths > counts->count / 10 ? SEVERITY_SERIOUS
                                                                 : SEVERITY_WARNING,
                    "length_unknown",
                    "%s of its %s tickets are over, but nobody knows when they ended. They count "
                    "as failures with no downtime, so downtime and MTTR are too low.",
                    number_count(counts->unknown_lengths).text, number_count(counts->count).text);
    }
    if (counts->zero_lengths > MAX(FEW_BLIPS, counts->ended / 2)) {
        notices_add(notices, SEVERITY_SERIOUS, "length_unknown",
                    "%s of its %s tickets last no time, yet each counts as a failure. If such a "
                    "row says that nothing was down, --skip COLUMN=0 leaves it out.",
                    number_count(counts->zero_lengths).text, number_count(counts->count).text);
    }
    if (counts->count > 0 && counts->with_time_of_day == 0) {
        notices_add(
            notices, SEVERITY_SERIOUS, "dates_only",
            "its tickets start on dates with no times of day, so those of one day merge, and "
            "lengths may be whole days; --map tickets.start=DATE+TIME joins two columns.");
    }
    if (counts->count > 0 && counts->planned == 0 && plan->settings->planned != NULL) {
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
    g_auto(SiteSplitter) splitter = site_splitter_new(intake->db);
    g_autoptr(Marks) marks = marks_new(plan);
    g_autoptr(GArray) undecided = g_array_new(FALSE, FALSE, sizeof(Ticket));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(1024);
    Tickets tickets = {&splitter, marks, undecided, texts, .counts.last_start = INSTANT_DAWN};
    if (!db_tickets_begin_import(intake->db, intake->import, &tickets.stored, error)) {
        return false;
    }
    ReadResult result = READ_ROW;
    while ((result = rows_next_or_filtered(rows, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_row(rows, intake, &tickets, &fault) && !rows_reject(rows, fault, error)) {
            return false;
        }
    }
    if (result != READ_END || !store_undecided(intake->db, &tickets, error)) {
        return false;
    }
    add_notices(plan, &tickets.counts, intake->notices);
    marks_add_notices(marks, intake->notices);
    site_splitter_add_notices(&splitter, intake->notices);
    return tickets.stored.count == 0 ||
           (ticket_families_finish_import(intake->db, &tickets.stored, error) &&
            warn_of_shared_ids(plan, intake, tickets.stored.first_row, error));
}
