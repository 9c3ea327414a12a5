#include "ingest/tickets/load_log.h"

#include "core/text.h"
#include "db/tickets.h"
#include "ingest/rows/site_splitter.h"
#include "ingest/tickets/marks.h"
#include "ingest/tickets/state_log.h"
#include "ingest/tickets/ticket_fields.h"

#include <math.h>

typedef struct {
    SiteSplitter *splitter;
    Marks *marks;
    GHashTable *watched;    /* for each site, a ticket that is no outage, over all its rows */
    GHashTable *last_times; /* of each site, as spelt */
    int64_t forward_lead;   /* of steps forward in time over steps back */
} Log;

static bool read_state(Fields *fields, Sayings sayings, SiteState *state, GError **fault) {
    const IngestSettings *settings = fields->plan->settings;
    g_autofree char *key = text_key(field_raw(fields, ROLE_STATE));
    if (g_ptr_array_find_with_equal_func(settings->down_words, key, g_str_equal, NULL)) {
        sayings = SAYS_DOWN;
    } else if (g_ptr_array_find_with_equal_func(settings->up_words, key, g_str_equal, NULL)) {
        sayings = SAYS_UP;
    }
    *state = sayings & SAYS_PAUSED               ? STATE_PAUSED
             : sayings & (SAYS_UP | SAYS_CLOSED) ? STATE_UP
                                                 : STATE_DOWN;
    return (sayings & (SAYS_DOWN | SAYS_UP | SAYS_PAUSED | SAYS_OPEN | SAYS_CLOSED)) ||
           field_fault_in(
               fields, ROLE_STATE,
               "is neither down nor up; say --down VALUE, --up VALUE or --skip COLUMN=VALUE",
               fault);
}

/* In the hour that autumn repeats, the reading that keeps the site's rows in their order. */
static Instant choose_time(Log *log, const char *site, Readings time) {
    Instant *last = g_hash_table_lookup(log->last_times, site);
    if (last == NULL) {
        g_hash_table_insert(log->last_times, g_strdup(site),
                            g_memdup2(&time.earlier, sizeof time.earlier));
        return time.earlier;
    }
    if (time.earlier == time.later) {
        log->forward_lead += (time.earlier > *last) - (time.earlier < *last);
    }
    const bool is_later = log->forward_lead >= 0 ? time.earlier < *last : time.later <= *last;
    *last = is_later ? time.later : time.earlier;
    return *last;
}

static void show(Fields *fields, Intake *intake, const char *site, const StateEvent *event) {
    const TimeText time =
        inspection_time(fields->plan->settings->zone, event->ticket.span.start, "");
    static const char *const STATES[] = {
        [STATE_DOWN] = "down", [STATE_UP] = "up", [STATE_PAUSED] = "paused"};
    const char *const cells[] = {site, time.text, STATES[event->state]};
    inspection_add_row(intake->inspection, fields->row.line, "site,time,state", cells);
}

static void watch(Log *log, const Ticket *event, const char *source) {
    Ticket *watch = g_hash_table_lookup(log->watched, &event->site);
    if (watch == NULL) {
        const Ticket first = {.import = event->import,
                              .site = event->site,
                              .span = event->span,
                              .updated = INSTANT_DAWN,
                              .is_filtered = true,
                              .source = source,
                              .id = "",
                              .type = "",
                              .cause = "",
                              .severity = "",
                              .cell = "",
                              .excuse = "",
                              .details = "",
                              .depth = NAN};
        watch = g_memdup2(&first, sizeof first);
        g_hash_table_insert(log->watched, &watch->site, watch);
    }
    watch->span = span_hull(watch->span, event->span);
}

/* A site that was only ever up, or whose events a filter left out, was watched all the same. */
static bool store_watches(Db *db, const Log *log, GError **error) {
    GHashTableIter each;
    g_hash_table_iter_init(&each, log->watched);
    bool ok = true;
    for (gpointer watch = NULL; ok && g_hash_table_iter_next(&each, NULL, &watch);) {
        ok = db_ticket_add(db, watch, error);
    }
    return ok;
}

static bool load_event(Rows *rows, Intake *intake, Log *log, GError **fault) {
    Fields *fields = &rows->fields;
    const bool is_kept = rows->fate == ROW_KEPT;
    const Marking marking = marks_read(log->marks, &fields->row);
    StateEvent event = {0};
    Readings time = {0};
    if (!ticket_from_row(fields, intake, &event.ticket, fault) ||
        !site_splitter_read(fields, log->splitter, fault) ||
        !field_time(fields, ROLE_TIME, &time, fault) ||
        (is_kept && !read_state(fields, marking.state, &event.state, fault))) {
        return false;
    }
    event.ticket.is_planned = marking.is_planned;
    if (is_kept && event.state == STATE_DOWN && isnan(event.ticket.depth)) {
        marks_count(log->marks, marking, 0);
    }
    for (guint i = 0; i < log->splitter->names->len; i++) {
        const char *site = g_ptr_array_index(log->splitter->names, i);
        event.ticket.span.start = event.ticket.span.end = choose_time(log, site, time);
        intake->span = span_hull(intake->span, event.ticket.span);
        if (is_kept && inspection_wants_row(intake->inspection)) {
            show(fields, intake, site, &event);
        }
        if (!intake_site(fields->plan, intake, site, &event.ticket.site, fault) ||
            (is_kept && !db_event_add(intake->db, &event, fault))) {
            return false;
        }
        watch(log, &event.ticket, fields->plan->settings->source);
    }
    return true;
}

static bool pair(Intake *intake, GError **error) {
    PairCounts counts = {0};
    if (!state_log_pair(intake->db, intake->import, &counts, error)) {
        return false;
    }
    notices_add(intake->notices, SEVERITY_NOTE, "log", "read as a down/up log.");
    if (counts.lone_ups > 0) {
        notices_add(
            intake->notices, counts.lone_ups > counts.downs ? SEVERITY_WARNING : SEVERITY_NOTE,
            "up_without_down",
            "of its sites' ups, %s follow no down and add no downtime. If an earlier log "
            "has the downs, load that too; if rows are whole outages, map tickets.start and "
            "tickets.end.",
            number_count(counts.lone_ups).text);
    }
    return true;
}

bool load_log(const FilePlan *plan, Rows *rows, Intake *intake, GError **error) {
    g_auto(SiteSplitter) splitter = site_splitter_new(intake->db);
    g_autoptr(Marks) marks = marks_new(plan);
    g_autoptr(GHashTable) watched =
        g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free);
    g_autoptr(GHashTable) last_times =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Log log = {&splitter, marks, watched, last_times, 0};
    ReadResult result = READ_ROW;
    while ((result = rows_next_or_filtered(rows, error)) == READ_ROW) {
        GError *fault = NULL;
        if (rows->fate != ROW_OF_OTHER_SITE && !load_event(rows, intake, &log, &fault) &&
            !rows_reject(rows, fault, error)) {
            return false;
        }
    }
    marks_add_notices(marks, intake->notices);
    site_splitter_add_notices(&splitter, intake->notices);
    return result == READ_END && pair(intake, error) && store_watches(intake->db, &log, error);
}
