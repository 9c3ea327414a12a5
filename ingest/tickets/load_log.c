#include "ingest/tickets/load_log.h"

#include "core/text.h"
#include "ingest/rows/site_splitter.h"
#include "ingest/tickets/state_log.h"
#include "ingest/tickets/status.h"
#include "ingest/tickets/ticket_fields.h"

/* No numbers: 1 is a problem to Zabbix, and up to SNMP. */
static const char DOWN_WORDS[] =
    "down|offline|off|unreachable|unavailable|outage|failed|failure|fail|fault|alarm|raised|raise|"
    "firing|linkdown|link down|node down|site down|disconnected|out of service|"
    "open|opened|new|active|ongoing|in progress|in-progress|in_progress|work in progress|assigned|"
    "pending|on hold|acknowledged|investigating|reopened|unresolved|uncleared|problem|to do";
static const char UP_WORDS[] =
    "up|online|on|reachable|available|ok|normal|clear|recovered|recovery|"
    "linkup|link up|node up|site up|connected|in service";

typedef struct {
    SiteSplitter *splitter;
    GHashTable *last_times; /* of each site, as spelt */
    int64_t forward_lead;   /* of steps forward in time over steps back */
} Log;

static bool read_state(Fields *fields, bool *is_down, GError **fault) {
    const char *text = field_raw(fields, ROLE_STATE);
    g_autofree char *key = text_key(text);
    *is_down = g_ptr_array_find_with_equal_func(fields->plan->settings->down_words, key,
                                                g_str_equal, NULL);
    if (*is_down || g_ptr_array_find_with_equal_func(fields->plan->settings->up_words, key,
                                                     g_str_equal, NULL)) {
        return true;
    }
    *is_down = text_is_one_of(key, DOWN_WORDS);
    g_autofree char *quote = text_shorten(text, 60);
    return *is_down || text_is_one_of(key, UP_WORDS) || ticket_status_judge(key) == STATUS_CLOSED ||
           field_fault(fields, columns_header(&fields->plan->columns, ROLE_STATE), fault,
                       "'%s' is neither down nor up; say --down VALUE, --up VALUE or --skip "
                       "COLUMN=VALUE",
                       quote);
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
    const char *const cells[] = {site, time.text, event->state == STATE_DOWN ? "down" : "up"};
    inspection_add_row(intake->inspection, fields->row.line, "site,time,state", cells);
}

static bool load_event(Fields *fields, Intake *intake, Log *log, GError **fault) {
    StateEvent event = {.ticket = ticket_from_row(fields, intake)};
    Readings time = {0};
    bool is_down = false;
    if (!site_splitter_read(fields, log->splitter, fault) ||
        !field_time(fields, ROLE_TIME, &time, fault) || !read_state(fields, &is_down, fault)) {
        return false;
    }
    event.state = is_down ? STATE_DOWN : STATE_UP;
    for (guint i = 0; i < log->splitter->names->len; i++) {
        const char *site = g_ptr_array_index(log->splitter->names, i);
        event.ticket.span.start = event.ticket.span.end = choose_time(log, site, time);
        intake->span = span_hull(intake->span, event.ticket.span);
        if (inspection_wants_row(intake->inspection)) {
            show(fields, intake, site, &event);
        }
        if (!intake_site(fields->plan, intake, site, &event.ticket.site, fault) ||
            !db_event_add(intake->db, &event, fault)) {
            return false;
        }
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

bool load_log(G_GNUC_UNUSED const FilePlan *plan, Rows *rows, Intake *intake, GError **error) {
    g_auto(SiteSplitter) splitter = site_splitter_new(intake->db);
    g_autoptr(GHashTable) last_times =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Log log = {&splitter, last_times, 0};
    ReadResult result = READ_ROW;
    while ((result = rows_next(rows, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_event(&rows->fields, intake, &log, &fault) && !rows_reject(rows, fault, error)) {
            return false;
        }
    }
    site_splitter_add_notices(&splitter, intake->notices);
    return result == READ_END && pair(intake, error);
}
