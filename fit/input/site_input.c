#include "fit/input/site_input.h"

#include "core/text.h"
#include "db/details.h"
#include "db/maintenance.h"
#include "fit/outages/settled.h"

struct SiteReader {
    Db *db;
    const Inventory *inventory;
    Seconds merge_gap;
    GStringChunk *texts;
    GHashTable *labels;     /* each spelling of a cause or severity, to the one that is shown */
    GHashTable *label_keys; /* the same by key */
    DetailReader *details;
};

SiteReader *site_reader_new(Db *db, const Inventory *inventory, Seconds merge_gap,
                            GStringChunk *labels) {
    SiteReader *reader = g_new(SiteReader, 1);
    *reader = (SiteReader){db,
                           inventory,
                           merge_gap,
                           labels,
                           g_hash_table_new(g_str_hash, g_str_equal),
                           g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                           detail_reader_new(g_ptr_array_ref(inventory->detail_columns), labels)};
    return reader;
}

void site_reader_free(SiteReader *reader) {
    g_hash_table_unref(reader->labels);
    g_hash_table_unref(reader->label_keys);
    detail_reader_free(reader->details);
    g_free(reader);
}

/* "Power" and "power" are one cause, shown as it was first spelt. */
static const char *intern_label(SiteReader *reader, const char *text) {
    const char *label = g_hash_table_lookup(reader->labels, text);
    if (label == NULL) {
        char *spelling = g_string_chunk_insert(reader->texts, text);
        char *key = text_key(text);
        label = g_hash_table_lookup(reader->label_keys, key);
        label = label != NULL ? label : spelling;
        g_hash_table_insert(reader->label_keys, key, (gpointer)label);
        g_hash_table_insert(reader->labels, spelling, (gpointer)label);
    }
    return label;
}

/* Goes back in growing steps, until no earlier ticket can matter. */
static bool read_tickets(const SiteReader *reader, Instant from, SiteInput *input, GError **error) {
    Instant since = from;
    for (Seconds step = WEEK;; step *= 4) {
        if (!db_tickets_read(reader->db, input->site->id, since, &input->tickets, error)) {
            return false;
        }
        if (!settled_needs_earlier(input->tickets.rows, since, from, reader->merge_gap)) {
            return true;
        }
        since -= step;
    }
}

static bool read_rows(SiteReader *reader, Instant since, Span range, SiteInput *input,
                      GError **error) {
    const SiteId site = input->site->id;
    g_array_set_size(input->maintenance, 0);
    if (!read_tickets(reader, since, input, error) ||
        !db_maintenance_read(reader->db, site, since, input->maintenance, error)) {
        return false;
    }
    window_series_add_windows(reader->inventory->window_series, site, since, input->maintenance);
    for (guint i = 0; i < input->tickets.rows->len; i++) {
        Ticket *ticket = &g_array_index(input->tickets.rows, Ticket, i);
        ticket->cause = intern_label(reader, ticket->cause);
        ticket->severity = intern_label(reader, ticket->severity);
        ticket->detail_values = detail_reader_values(reader->details, ticket->details);
    }
    return site_traffic_read(reader->db, reader->inventory->metrics, site, range, &input->traffic,
                             error);
}

bool site_input_read(SiteReader *reader, const Site *site, Instant since, Span range,
                     SiteInput *input, GError **error) {
    const bool is_only_in_traffic = site_is_only_in_traffic(site);
    *input = (SiteInput){.site = site,
                         .service = is_only_in_traffic ? SPAN_NONE : site->service,
                         .tickets = ticket_list_new(),
                         .maintenance = span_set_new()};
    return (!is_only_in_traffic ||
            site_traffic_reach(reader->db, site->id, true, &input->service, error)) &&
           read_rows(reader, since, range, input, error);
}

bool site_input_widen(SiteReader *reader, SiteInput *input, GError **error) {
    site_traffic_clear(&input->traffic);
    return read_rows(reader, INSTANT_DAWN, SPAN_ALL, input, error);
}

void site_input_clear(SiteInput *input) {
    ticket_list_clear(&input->tickets);
    g_clear_pointer(&input->maintenance, g_array_unref);
    site_traffic_clear(&input->traffic);
}
