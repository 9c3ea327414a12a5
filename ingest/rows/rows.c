#include "ingest/rows/rows.h"

#include "core/text.h"
#include "db/rejects.h"
#include "ingest/limits.h"
#include "ingest/rows/non_data.h"

/* Keeps one runaway row from bloating the database. */
enum { LONGEST_ROW_KEPT = 4000 };
enum { LINES_PER_PROGRESS = 4096 };

Rows rows_new(const FilePlan *plan, Table *table, const char *path, Db *db, ImportId import) {
    return (Rows){fields_new(plan),
                  .zone_hints = zone_hints_new(plan->columns.header),
                  .filtered_span = SPAN_NONE,
                  .table = table,
                  .path = path,
                  .db = db,
                  .import = import};
}

void rows_clear(Rows *rows) {
    fields_clear(&rows->fields);
    zone_hints_clear(&rows->zone_hints);
    g_clear_pointer(&rows->counts.first_fault, g_free);
}

static bool check_shape(Rows *rows, GError **fault) {
    const Row *row = &rows->fields.row;
    const Row *header = rows->fields.plan->columns.header;
    size_t width = row->count;
    while (width > header->count && row->cells[width - 1][0] == '\0') {
        width--;
    }
    if (width >= rows->fields.plan->least_width && width <= header->count) {
        return true;
    }
    return field_fault(&rows->fields, row_cell(header, width), fault,
                       "the row has %zu %s where the header has %zu", width,
                       text_plural((int64_t)width, "cell", "cells"), header->count);
}

static void widen_filtered_span(Rows *rows) {
    static const Role TIMES[] = {ROLE_START, ROLE_END, ROLE_TIME};
    for (size_t i = 0; i < G_N_ELEMENTS(TIMES); i++) {
        Readings time = {0};
        if (columns_have(&rows->fields.plan->columns, TIMES[i]) &&
            field_time(&rows->fields, TIMES[i], &time, NULL)) {
            rows->filtered_span = span_hull(rows->filtered_span, (Span){time.earlier, time.later});
        }
    }
}

static bool passes_filter(Rows *rows) {
    const FilePlan *plan = rows->fields.plan;
    rows->fate = row_filter_judge(plan->filter, &rows->fields.row);
    if (rows->fate != ROW_KEPT && row_is_other_header(&rows->fields.row, &plan->columns)) {
        rows->fate = ROW_KEPT;
    }
    const bool is_filtered = rows->fate != ROW_KEPT;
    rows->counts.filtered += is_filtered;
    rows->counts.read -= is_filtered;
    if (is_filtered && rows->spans_filtered) {
        widen_filtered_span(rows);
    }
    return !is_filtered;
}

/* READ_END if the current row is rejected. */
static ReadResult admit(Rows *rows, GError **error) {
    rows->counts.read++;
    rows->fate = ROW_KEPT;
    GError *fault = NULL;
    if (!check_shape(rows, &fault)) {
        return rows_reject(rows, fault, error) ? READ_END : READ_FAILED;
    }
    if (rows->fields.plan->filter == NULL || passes_filter(rows)) {
        zone_hints_see(&rows->zone_hints, &rows->fields.row);
    }
    return READ_ROW;
}

void rows_tell_progress(const Rows *rows) {
    progress_tell(rows->fields.plan->settings->progress, rows->path,
                  decoder_share_done(table_decoder(rows->table)), 1);
}

ReadResult rows_next_or_filtered(Rows *rows, GError **error) {
    for (;;) {
        ReadResult result = table_next(rows->table, &rows->fields.row, error);
        if (rows->fields.row.line % LINES_PER_PROGRESS == 0) {
            rows_tell_progress(rows);
        }
        if (result != READ_ROW || (result = admit(rows, error)) != READ_END) {
            return result;
        }
    }
}

ReadResult rows_next(Rows *rows, GError **error) {
    ReadResult result = READ_ROW;
    while ((result = rows_next_or_filtered(rows, error)) == READ_ROW && rows->fate != ROW_KEPT) {
    }
    return result;
}

ReadResult rows_read_line(Rows *rows, int64_t line, GError **error) {
    const ReadResult result = table_read_line(rows->table, line, &rows->fields.row, error);
    return result == READ_ROW ? admit(rows, error) : result;
}

void rows_pass_footer(Rows *rows) {
    rows->counts.read--;
    if (rows->counts.first_footer == 0) {
        rows->counts.first_footer = rows->fields.row.line;
    }
}

bool rows_reject(Rows *rows, GError *fault, GError **error) {
    if (!error_is(fault, ERROR_ROW)) {
        if (!g_str_has_prefix(fault->message, "line ")) {
            g_prefix_error(&fault, "line %" G_GINT64_FORMAT ": ", rows->fields.row.line);
        }
        g_propagate_error(error, fault);
        return false;
    }
    g_autoptr(GError) owned = fault;
    if (rows->fate != ROW_KEPT) {
        return true;
    }
    if (row_is_other_header(&rows->fields.row, &rows->fields.plan->columns)) {
        return error_set(error, ERROR_INPUT,
                         "line %" G_GINT64_FORMAT ": a second header has other columns than the "
                         "first; keep each table in a file of its own",
                         rows->fields.row.line);
    }
    if (rows->fields.plan->kind == KIND_SITES
            ? name_is_footer(rows->fields.row.cells[0])
            : row_is_footer(&rows->fields.row, &rows->fields.plan->columns)) {
        rows_pass_footer(rows);
        return true;
    }
    g_autofree char *raw = g_strndup(rows->fields.row.raw, rows->fields.row.raw_length);
    g_autofree char *row_text = text_shorten(raw, LONGEST_ROW_KEPT);
    const Reject reject = {rows->import, rows->fields.row.line, rows->fields.faulty_column,
                           owned->message, row_text};
    if (rows->counts.rejected++ == 0) {
        rows->counts.first_fault =
            reject.column[0] == '\0'
                ? g_strdup_printf("line %" G_GINT64_FORMAT ": %s", reject.line, reject.reason)
                : g_strdup_printf("line %" G_GINT64_FORMAT ", column '%s': %s", reject.line,
                                  reject.column, reject.reason);
    }
    return db_reject_add(rows->db, &reject, error) &&
           (rows->counts.rejected < MOST_REJECTS || rows_check_rejects(rows, error));
}

bool rows_check_rejects(const Rows *rows, GError **error) {
    const RowCounts *counts = &rows->counts;
    if (counts->rejected <= 1 || (double)counts->rejected / (double)counts->read <=
                                     rows->fields.plan->settings->max_reject_share) {
        return true;
    }
    return error_set(error, ERROR_INPUT,
                     "%s of %s rows are bad, which is over %s%%. The first is %s. Check the "
                     "columns (--map), or raise --max-rejects to load the rest",
                     number_count(counts->rejected).text, number_count(counts->read).text,
                     number_exact(100 * rows->fields.plan->settings->max_reject_share).text,
                     rows->counts.first_fault);
}
