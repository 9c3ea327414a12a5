#include "ingest/lists/site_aliases.h"
#include "ingest/loaders.h"
#include "ingest/traffic/chunk.h"
#include "ingest/traffic/samples.h"

#include <string.h>

enum {
    /* Small enough to stay in a core's cache with its digest. */
    DIGEST_BYTES = 384 * 1024,
    /* Where there are quotes, so many rows are read one by one before looking for plain lines. */
    ROWS_BETWEEN_TRIES = 256,
    /* Enough to keep a helper busy while a sweep of the buffer is being stored. */
    DIGESTS_AHEAD = 20,
    /* Rows, in which time memory answers. */
    LOOK_AHEAD = 12,
};

static bool load_unusual(Traffic *traffic, const Digest *digest, size_t line, size_t *offset,
                         size_t *at_line, GError **error) {
    const char *text = digest->lines.text;
    for (; *at_line < line; (*at_line)++) {
        *offset += strcspn(text + *offset, "\n") + 1;
    }
    const ReadResult result =
        load_line(traffic->load, text + *offset, digest->lines.first + (int64_t)line, error);
    return result == READ_END || (result == READ_ROW && traffic_load_row(traffic, error));
}

/* A site's first row takes the ordinary path too, which checks its name and makes its series. */
static bool load_digest(Traffic *traffic, const Digest *digest, GError **error) {
    const size_t count = digest->lines.count;
    const size_t width = traffic->plan->count;
    g_autofree const Outlet **outlets = g_new(const Outlet *, count);
    for (size_t i = 0; i < count; i++) {
        const DigestRow *row = &digest->rows[i];
        outlets[i] = row->time == INSTANT_DAWN
                         ? NULL
                         : traffic_find_outlet(traffic, digest->keys + row->key, row->key_length);
    }
    size_t offset = 0;
    size_t at_line = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const DigestRow *row = &digest->rows[i];
        const Outlet *outlet = outlets[i];
        if (i + LOOK_AHEAD < count && outlets[i + LOOK_AHEAD] != NULL) {
            sample_buffer_expect(outlets[i + LOOK_AHEAD]->queues, width);
        }
        if (outlet == NULL && row->time != INSTANT_DAWN) {
            outlet = traffic_find_outlet(traffic, digest->keys + row->key, row->key_length);
        }
        if (outlet == NULL) {
            ok = load_unusual(traffic, digest, i, &offset, &at_line, error);
        } else {
            traffic->load->import.rows++;
            ok =
                traffic_add(traffic, outlet->queues, row->time, &digest->amounts[i * width], error);
        }
    }
    return ok;
}

/* Digests must be taken back even after a failure. */
static bool load_digests(Traffic *traffic, WorkQueue *queue, bool takes_all, bool ok,
                         GError **error) {
    while (takes_all || work_queue_is_full(queue)) {
        g_autoptr(Digest) digest = (Digest *)work_queue_take(queue);
        if (digest == NULL) {
            break;
        }
        ok = ok && load_digest(traffic, digest, error);
    }
    return ok;
}

static bool load_plain_lines(Traffic *traffic, WorkQueue *queue, GError **error) {
    Load *load = traffic->load;
    work_queue_deepen(queue, DIGESTS_AHEAD);
    PlainLines lines;
    ReadResult result = READ_ROW;
    bool ok = true;
    while (ok &&
           (result = table_take_plain(load->table, DIGEST_BYTES, &lines, error)) == READ_ROW) {
        work_queue_give(queue, &digest_new(load, lines)->task);
        ok = load_digests(traffic, queue, false, ok, error);
        load_tell_progress(load);
    }
    return load_digests(traffic, queue, true, ok && result != READ_FAILED, error);
}

static bool load_rows(Traffic *traffic, GError **error) {
    Load *load = traffic->load;
    g_autoptr(WorkQueue) queue =
        digest_suits(load) ? work_queue_new(load->settings->threads) : NULL;
    ReadResult result = READ_ROW;
    for (int64_t count = 1; (result = load_next(load, error)) == READ_ROW; count++) {
        if (!traffic_load_row(traffic, error) ||
            (queue != NULL && count % ROWS_BETWEEN_TRIES == 0 &&
             !load_plain_lines(traffic, queue, error))) {
            return false;
        }
    }
    return result == READ_END;
}

static void warn_of_clashes(const Traffic *traffic) {
    const int64_t clashes = sample_buffer_clashes(traffic->buffer).own;
    const int64_t samples = traffic->load->import.rows * (int64_t)traffic->plan->count;
    if (clashes > 0) {
        notices_add(traffic->load->notices,
                    clashes > samples / 20 ? SEVERITY_SERIOUS : SEVERITY_WARNING,
                    "repeated_samples",
                    "%s of its samples repeat a site and time with another value, and only the "
                    "last counts. If rows are of several sites or cells, say --map "
                    "traffic.site=COLUMN or traffic.cell=COLUMN; if clocks went back, say --tz.",
                    number_count(clashes).text);
    }
}

/* A late correction changes a few samples. Many mean that two files hold different things. */
static bool warn_of_overwriting(const Traffic *traffic, GError **error) {
    const Load *load = traffic->load;
    const Clashes clashes = sample_buffer_clashes(traffic->buffer);
    g_autofree char *other = NULL;
    if (clashes.foreign <= load->import.rows * (int64_t)traffic->plan->count / 5) {
        return true;
    }
    if (!db_traffic_other_path(load->db, load->import.id, clashes.last_victim, &other, error)) {
        return false;
    }
    if (other != NULL) {
        g_autofree char *name = g_path_get_basename(other);
        notices_add(load->notices, SEVERITY_WARNING, "samples_overwritten",
                    "%s of its samples replace other values from %s. Unless it corrects that file, "
                    "demand is now wrong: "
                    "parts of a site need a cell column or metrics of their own, and one site's "
                    "files one step.",
                    number_count(clashes.foreign).text, name);
    }
    return true;
}

bool load_traffic(Load *load, GError **error) {
    if (!columns_require(&load->columns, KIND_TRAFFIC, ROLE_TIME, error)) {
        return false;
    }
    if (load->columns.values->len == 0) {
        /* A header with no rows is a night with nothing to export. */
        const ReadResult first = load_next(load, error);
        return first == READ_END ||
               (first == READ_ROW &&
                columns_require(&load->columns, KIND_TRAFFIC, ROLE_VALUE, error));
    }
    g_auto(TrafficPlan) plan = {0};
    if (!traffic_plan_make(load, &plan, error)) {
        return false;
    }
    g_auto(Traffic) traffic = traffic_new(load, &plan);
    if (!load_rows(&traffic, error) || !sample_buffer_flush(traffic.buffer, error)) {
        return false;
    }
    warn_of_clashes(&traffic);
    traffic_plan_warn_of_counters(load, &plan);
    return warn_of_overwriting(&traffic, error) && site_aliases_warn_of_overlaps(load, error);
}
