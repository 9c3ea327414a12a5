#include "ingest/rows/rows.h"

#include "core/text.h"
#include "db/rejects.h"
#include "ingest/layout/empty_metrics.h"
#include "ingest/limits.h"
#include "ingest/rows/fields.h"
#include "ingest/rows/non_data.h"

/* Keeps one runaway row from bloating the database. */
enum { LONGEST_ROW_KEPT = 4000 };
enum { LINES_PER_PROGRESS = 4096 };

/* Some programs drop a row's empty last cells. That can't be told from a row that was cut short
 * if the missing cell is an end time or a value, so only descriptive cells may be missing. */
static size_t find_least_width(const Load *load) {
    static const Role VITAL[] = {ROLE_SITE, ROLE_START, ROLE_END, ROLE_TIME, ROLE_STATE, ROLE_CELL};
    const Columns *columns = &load->columns;
    size_t width = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(VITAL); i++) {
        const Role role =
            VITAL[i] == ROLE_END && !columns_have(columns, ROLE_END) ? ROLE_DURATION : VITAL[i];
        for (size_t part = 0; part < columns->roles[role].count; part++) {
            width = MAX(width, columns->roles[role].parts[part] + 1);
        }
    }
    for (guint i = 0; i < columns->values->len; i++) {
        width = MAX(width, columns_value(columns, i)->index + 1);
    }
    return width;
}

bool load_open(Load *load, Bytes *bytes, GError **error) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        load->joined[role] = g_string_new(NULL);
    }
    load->site_ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    const RecordKind kind = load->import.kind;
    if (!input_open(bytes, kind, load->settings, &load->input, load->notices, error) ||
        (load->table = input_table(&load->input, kind, load->settings, error)) == NULL ||
        !columns_resolve(table_header(load->table), table_first(load->table), kind, load->settings,
                         &load->columns, load->notices, error) ||
        !row_filter_new(table_header(load->table), kind, load->settings, &load->filter, error) ||
        !db_import_known_date_order(load->db, &load->import, &load->earlier_order, error) ||
        !survey_table(load->table, kind, load->settings, load->earlier_order, &load->columns,
                      &load->conventions, load->notices, error)) {
        return false;
    }
    if (kind == KIND_TRAFFIC && load->columns.values->len == 0 &&
        table_first(load->table)->count > 0 && !empty_metrics_adopt(load, error)) {
        return false;
    }
    load->zone_hints = zone_hints_new(load->columns.header);
    load->least_width = find_least_width(load);
    return table_rewind(load->table, error);
}

bool load_finish_survey(Load *load, GError **error) {
    g_autoptr(Table) table = input_table(&load->input, load->import.kind, load->settings, error);
    return table != NULL && survey_again(table, load->settings, load->earlier_order, &load->columns,
                                         &load->conventions, load->notices, error);
}

void load_clear(Load *load) {
    for (Role role = 0; role < ROLE_COUNT && load->joined[role] != NULL; role++) {
        g_string_free(g_steal_pointer(&load->joined[role]), TRUE);
    }
    columns_clear(&load->columns);
    zone_hints_clear(&load->zone_hints);
    g_clear_pointer(&load->table, table_free);
    input_clear(&load->input);
    g_clear_pointer(&load->filter, row_filter_free);
    g_clear_pointer(&load->site_ids, g_hash_table_unref);
    g_clear_pointer(&load->only_site, g_free);
    g_clear_pointer(&load->first_fault, g_free);
}

static bool check_shape(Load *load, GError **fault) {
    const Row *row = &load->row;
    const Row *header = load->columns.header;
    size_t width = row->count;
    while (width > header->count && row->cells[width - 1][0] == '\0') {
        width--;
    }
    if (width >= load->least_width && width <= header->count) {
        return true;
    }
    return load_fault(load, row_cell(header, width), fault,
                      "the row has %zu %s where the header has %zu", width,
                      text_plural((int64_t)width, "cell", "cells"), header->count);
}

static void widen_filtered_span(Load *load) {
    static const Role TIMES[] = {ROLE_START, ROLE_END, ROLE_TIME};
    for (size_t i = 0; i < G_N_ELEMENTS(TIMES); i++) {
        Readings time = {0};
        if (columns_have(&load->columns, TIMES[i]) && field_time(load, TIMES[i], &time, NULL)) {
            load->filtered_span = span_hull(load->filtered_span, (Span){time.earlier, time.later});
        }
    }
}

static bool passes_filter(Load *load) {
    load->is_filtered = !row_filter_keeps(load->filter, &load->row) &&
                        !row_is_other_header(&load->row, &load->columns);
    load->filtered += load->is_filtered;
    load->import.rows -= load->is_filtered;
    if (load->is_filtered && load->wants_filtered_span) {
        widen_filtered_span(load);
    }
    return !load->is_filtered;
}

/* READ_END if the current row is rejected or filtered out. */
static ReadResult admit(Load *load, GError **error) {
    load->import.rows++;
    GError *fault = NULL;
    if (!check_shape(load, &fault)) {
        return load_reject(load, fault, error) ? READ_END : READ_FAILED;
    }
    if (load->filter != NULL && !passes_filter(load)) {
        return load->wants_filtered_rows ? READ_ROW : READ_END;
    }
    zone_hints_see(&load->zone_hints, &load->row);
    return READ_ROW;
}

void load_tell_progress(const Load *load) {
    progress_tell(load->settings->progress, load->path,
                  decoder_share_done(table_decoder(load->table)), 1);
}

ReadResult load_next(Load *load, GError **error) {
    for (;;) {
        ReadResult result = table_next(load->table, &load->row, error);
        if (load->row.line % LINES_PER_PROGRESS == 0) {
            load_tell_progress(load);
        }
        if (result != READ_ROW || (result = admit(load, error)) != READ_END) {
            return result;
        }
    }
}

ReadResult load_line(Load *load, const char *text, int64_t line, GError **error) {
    const ReadResult result = table_split_line(load->table, text, line, &load->row, error);
    return result == READ_ROW ? admit(load, error) : result;
}

void load_pass_footer(Load *load) {
    load->import.rows--;
    if (load->footers++ == 0) {
        notices_add(load->notices, SEVERITY_NOTE, "footer",
                    "passed over totals or footers, from line %" G_GINT64_FORMAT " on.",
                    load->row.line);
    }
}

bool load_reject(Load *load, GError *fault, GError **error) {
    if (!error_is(fault, ERROR_ROW)) {
        if (!g_str_has_prefix(fault->message, "line ")) {
            g_prefix_error(&fault, "line %" G_GINT64_FORMAT ": ", load->row.line);
        }
        g_propagate_error(error, fault);
        return false;
    }
    g_autoptr(GError) owned = fault;
    if (row_is_other_header(&load->row, &load->columns)) {
        return error_set(error, ERROR_INPUT,
                         "line %" G_GINT64_FORMAT ": a second header has other columns than the "
                         "first; keep each table in a file of its own",
                         load->row.line);
    }
    if (load->import.kind == KIND_SITES ? name_is_footer(load->row.cells[0])
                                        : row_is_footer(&load->row, &load->columns)) {
        load_pass_footer(load);
        return true;
    }
    g_autofree char *raw = g_strndup(load->row.raw, load->row.raw_length);
    g_autofree char *row_text = text_shorten(raw, LONGEST_ROW_KEPT);
    const Reject reject = {load->import.id, load->row.line, load->faulty_column, owned->message,
                           row_text};
    if (load->import.rejected++ == 0) {
        load->first_fault =
            reject.column[0] == '\0'
                ? g_strdup_printf("line %" G_GINT64_FORMAT ": %s", reject.line, reject.reason)
                : g_strdup_printf("line %" G_GINT64_FORMAT ", column '%s': %s", reject.line,
                                  reject.column, reject.reason);
    }
    return db_reject_add(load->db, &reject, error) &&
           (load->import.rejected < MOST_REJECTS || load_check_rejects(load, error));
}

bool load_check_rejects(const Load *load, GError **error) {
    const Import *import = &load->import;
    if (import->rejected <= 1 ||
        (double)import->rejected / (double)import->rows <= load->settings->max_reject_share) {
        return true;
    }
    return error_set(error, ERROR_INPUT,
                     "%s of %s rows are bad, which is over %s%%. The first is %s. Check the "
                     "columns (--map), or raise --max-rejects to load the rest",
                     number_count(import->rejected).text, number_count(import->rows).text,
                     number_exact(100 * load->settings->max_reject_share).text, load->first_fault);
}
