#include "ingest/traffic/load_traffic.h"

#include "core/text.h"
#include "db/recency.h"
#include "ingest/lists/site_aliases.h"
#include "ingest/traffic/chunks.h"
#include "ingest/traffic/scanner.h"
#include "ingest/words/cell_words.h"

#include <string.h>

/* Only rows that are read one by one show their hints of a zone. */
enum { FIRST_ROWS = 256 };

static bool load_rows(Traffic *traffic, GError **error) {
    const bool can_scan = traffic->intake->inspection == NULL && scanner_suits(traffic->plan);
    ReadResult result = READ_ROW;
    for (int64_t count = 1; (result = rows_next(traffic->rows, error)) == READ_ROW; count++) {
        if (!traffic_load_row(traffic, error) ||
            (can_scan && count == FIRST_ROWS && !chunks_load(traffic, error))) {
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

/* A site may really be called Total, so its rows are not dropped. */
static void warn_of_totals(const Traffic *traffic) {
    const Columns *columns = &traffic->plan->columns;
    const char *totals[2] = {NULL}; /* a site's name, and a cell's */
    bool has_parts[2] = {false};
    g_autoptr(GStringChunk) texts = g_string_chunk_new(1024);
    g_autoptr(GList) keys = g_hash_table_get_keys(traffic->outlets);
    for (const GList *key = keys; key != NULL; key = key->next) {
        const char *name = key->data;
        for (size_t i = 0; i < 2 && name != NULL; i++) {
            const char *end = strchr(name, '\r');
            const char *own =
                end != NULL ? g_string_chunk_insert_len(texts, name, end - name) : name;
            const bool is_total = name_is_total(own);
            totals[i] = is_total && g_strcmp0(own, totals[i]) > 0 ? own : totals[i];
            has_parts[i] |= !is_total;
            name = end != NULL ? end + 1 : NULL;
        }
    }
    for (size_t i = 0; i < 2; i++) {
        if (totals[i] != NULL && has_parts[i]) {
            const Role role = i == 0 ? ROLE_SITE : ROLE_CELL;
            g_autofree char *column = columns_name(columns->header, columns->roles[role].parts[0]);
            g_autofree char *rule = g_strconcat("traffic.", column, "=", totals[i], NULL);
            g_autofree char *quoted = g_shell_quote(rule);
            notices_add(traffic->intake->notices, SEVERITY_SERIOUS, "repeated_samples",
                        "if the %s '%s' is the sum of the others, traffic counts twice; --skip %s "
                        "leaves it out.",
                        role_name(role), totals[i], quoted);
        }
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
    warn_of_totals(&traffic);
    if (traffic.bad_cells > 0) {
        notices_add(intake->notices, SEVERITY_NOTE, "cells_missing",
                    "took %s bad %s as missing, and loaded the rest of the row; the first is %s.",
                    number_count(traffic.bad_cells).text,
                    text_plural(traffic.bad_cells, "cell", "cells"), traffic.first_bad_cell);
    }
    file_metrics_warn_of_counters(&metrics, intake);
    return settle_with_other_files(&traffic, error) && site_aliases_warn_of_overlaps(intake, error);
}
