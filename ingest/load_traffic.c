#include "ingest/digest.h"
#include "ingest/loaders.h"
#include "ingest/site_aliases.h"
#include "ingest/traffic_rows.h"

#include <string.h>

enum {
    /* Small enough to stay in a core's cache with its digest. */
    DIGEST_BYTES = 384 * 1024,
    /* Where there are quotes, so many rows are read one by one before looking for plain lines. */
    ROWS_BETWEEN_TRIES = 256,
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
    g_autofree SampleQueue ***queues = g_new0(SampleQueue **, digest->keys->len);
    size_t offset = 0;
    size_t at_line = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < digest->lines.count; i++) {
        const DigestRow row = digest->rows[i];
        if (row.key != DIGEST_UNUSUAL && queues[row.key] == NULL) {
            queues[row.key] =
                g_hash_table_lookup(traffic->queues, g_ptr_array_index(digest->keys, row.key));
        }
        if (row.key == DIGEST_UNUSUAL || queues[row.key] == NULL) {
            ok = load_unusual(traffic, digest, i, &offset, &at_line, error);
        } else {
            traffic->load->import.rows++;
            ok = traffic_add(traffic, queues[row.key], row.time,
                             &digest->amounts[i * traffic->plan->count], error);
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
    const int64_t clashes = sample_buffer_clashes(traffic->buffer);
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
    return site_aliases_warn_of_overlaps(load, error);
}
