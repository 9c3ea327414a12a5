#include "ingest/traffic/load_traffic.h"

#include "core/text.h"
#include "db/recency.h"
#include "ingest/lists/site_aliases.h"
#include "ingest/traffic/chunk.h"
#include "ingest/traffic/samples.h"

#include <string.h>

enum {
    /* Small enough to stay in a core's cache with its chunk. */
    CHUNK_BYTES = 384 * 1024,
    /* Where there are quotes, so many rows are read one by one before looking for plain lines. */
    ROWS_BETWEEN_TRIES = 256,
    /* Enough to keep a helper busy while a sweep of the buffer is being stored. */
    CHUNKS_AHEAD = 20,
    /* Rows, in which time memory answers. */
    LOOK_AHEAD = 12,
};

static bool load_unusual(Traffic *traffic, const Chunk *chunk, size_t line, size_t *offset,
                         size_t *at_line, GError **error) {
    const char *text = chunk->lines.text;
    for (; *at_line < line; (*at_line)++) {
        *offset += strcspn(text + *offset, "\n") + 1;
    }
    const ReadResult result =
        rows_take_line(traffic->rows, text + *offset, chunk->lines.first + (int64_t)line, error);
    return result == READ_END || (result == READ_ROW && traffic_load_row(traffic, error));
}

/* A site's first row takes the ordinary path too, which checks its name and makes its series. */
static bool load_chunk(Traffic *traffic, const Chunk *chunk, GError **error) {
    const size_t count = chunk->lines.count;
    const size_t width = traffic->metrics->count;
    g_autofree const Outlet **outlets = g_new(const Outlet *, count);
    for (size_t i = 0; i < count; i++) {
        const ChunkRow *row = &chunk->rows[i];
        outlets[i] = row->time == INSTANT_DAWN
                         ? NULL
                         : traffic_find_outlet(traffic, chunk->keys + row->key, row->key_length);
    }
    size_t offset = 0;
    size_t at_line = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const ChunkRow *row = &chunk->rows[i];
        const Outlet *outlet = outlets[i];
        if (i + LOOK_AHEAD < count && outlets[i + LOOK_AHEAD] != NULL) {
            sample_buffer_expect(outlets[i + LOOK_AHEAD]->queues, width);
        }
        if (outlet == NULL && row->time != INSTANT_DAWN) {
            outlet = traffic_find_outlet(traffic, chunk->keys + row->key, row->key_length);
        }
        if (outlet == NULL) {
            ok = load_unusual(traffic, chunk, i, &offset, &at_line, error);
        } else {
            traffic->rows->counts.read++;
            ok = traffic_add(traffic, outlet->queues, row->time, &chunk->amounts[i * width], error);
        }
    }
    return ok;
}

/* Chunks must be taken back even after a failure. */
static bool load_chunks(Traffic *traffic, WorkQueue *queue, bool takes_all, bool ok,
                        GError **error) {
    while (takes_all || work_queue_is_full(queue)) {
        g_autoptr(Chunk) chunk = (Chunk *)work_queue_take(queue);
        if (chunk == NULL) {
            break;
        }
        ok = ok && load_chunk(traffic, chunk, error);
    }
    return ok;
}

static bool load_plain_lines(Traffic *traffic, WorkQueue *queue, GError **error) {
    work_queue_deepen(queue, CHUNKS_AHEAD);
    PlainLines lines;
    ReadResult result = READ_ROW;
    bool ok = true;
    while (ok && (result = table_take_plain(traffic->rows->table, CHUNK_BYTES, &lines, error)) ==
                     READ_ROW) {
        work_queue_give(queue, &chunk_new(traffic->plan, lines)->task);
        ok = load_chunks(traffic, queue, false, ok, error);
        rows_tell_progress(traffic->rows);
    }
    return load_chunks(traffic, queue, true, ok && result != READ_FAILED, error);
}

static bool load_rows(Traffic *traffic, GError **error) {
    g_autoptr(WorkQueue) queue = traffic->intake->inspection == NULL && chunk_suits(traffic->plan)
                                     ? work_queue_new(traffic->plan->settings->threads)
                                     : NULL;
    ReadResult result = READ_ROW;
    for (int64_t count = 1; (result = rows_next(traffic->rows, error)) == READ_ROW; count++) {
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
    const int64_t samples = traffic->rows->counts.read * (int64_t)traffic->metrics->count;
    if (clashes > 0) {
        notices_add(traffic->intake->notices,
                    clashes > samples / 20 ? SEVERITY_SERIOUS : SEVERITY_WARNING,
                    "repeated_samples",
                    "%s of its samples repeat a site and time with another value, and only the "
                    "last counts. If rows are of several sites or cells, say --map "
                    "traffic.site=COLUMN or traffic.cell=COLUMN; if clocks went back, say --tz.",
                    number_count(clashes).text);
    }
}

/* A late correction changes a few samples. Many mean that two files hold different things. */
static bool settle_with_other_files(const Traffic *traffic, GError **error) {
    Clashes clashes = sample_buffer_clashes(traffic->buffer);
    const Intake *intake = traffic->intake;
    if (!db_traffic_finish_import(intake->db, intake->import, intake->span.end, &clashes, error) ||
        !db_recency_warn(intake->db, intake->import, clashes.last_winner, intake->notices, error)) {
        return false;
    }
    const bool has_lost = 2 * clashes.lost > clashes.foreign;
    g_autofree char *other = NULL;
    if (clashes.foreign <= traffic->rows->counts.read * (int64_t)traffic->metrics->count / 5) {
        return true;
    }
    if (!db_traffic_other_path(traffic->intake->db, traffic->intake->import, clashes.last_victim,
                               &other, error)) {
        return false;
    }
    if (other != NULL) {
        g_autofree char *name = g_path_get_basename(other);
        notices_add(traffic->intake->notices, SEVERITY_WARNING, "samples_overwritten",
                    "%s of its samples %s other values from %s. Unless one corrects the other, "
                    "demand is now wrong: "
                    "parts of a site need a cell column or metrics of their own, and one site's "
                    "files one step.",
                    number_count(clashes.foreign).text, has_lost ? "give way to" : "replace", name);
    }
    return true;
}

bool load_traffic(const FilePlan *plan, Rows *rows, Intake *intake, GError **error) {
    if (plan->columns.values->len == 0) {
        /* A header with no rows is a night with nothing to export. */
        const ReadResult first = rows_next(rows, error);
        return first == READ_END ||
               (first == READ_ROW && columns_fail_to_find(plan->columns.header, "of numbers",
                                                          "--map traffic.value=COLUMN", error));
    }
    g_auto(FileMetrics) metrics = {0};
    if (!file_metrics_make(plan, rows, intake, &metrics, error)) {
        return false;
    }
    g_auto(Traffic) traffic = traffic_new(plan, &metrics, rows, intake);
    if (!load_rows(&traffic, error) || !sample_buffer_flush(traffic.buffer, error) ||
        !lengths_store(&traffic.lengths, metrics.interval, error)) {
        return false;
    }
    warn_of_clashes(&traffic);
    if (traffic.bad_cells > 0) {
        notices_add(intake->notices, SEVERITY_NOTE, "cells_missing",
                    "took %s bad %s as missing, and loaded the rest of the row; the first is %s.",
                    number_count(traffic.bad_cells).text,
                    text_plural(traffic.bad_cells, "cell", "cells"), traffic.first_bad_cell);
    }
    file_metrics_warn_of_counters(&metrics, intake);
    return settle_with_other_files(&traffic, error) && site_aliases_warn_of_overlaps(intake, error);
}
