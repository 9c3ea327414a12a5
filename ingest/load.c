#include "ingest/load.h"

#include "db/gone_rows.h"
#include "db/maintenance.h"
#include "db/rejects.h"
#include "db/tickets.h"
#include "db/undo.h"
#include "ingest/describe.h"
#include "ingest/file_notices.h"
#include "ingest/layout/memory.h"
#include "ingest/ledger/superseded.h"
#include "ingest/lists/load_links.h"
#include "ingest/lists/load_maintenance.h"
#include "ingest/lists/load_sites.h"
#include "ingest/tickets/load_log.h"
#include "ingest/tickets/load_tickets.h"
#include "ingest/traffic/load_traffic.h"

#include <string.h>

typedef bool (*Loader)(const FilePlan *plan, Rows *rows, Intake *intake, GError **error);

static const Loader LOADERS[KIND_COUNT] = {
    [KIND_SITES] = load_sites,
    [KIND_LINKS] = load_links,
    [KIND_MAINTENANCE] = load_maintenance,
    [KIND_TICKETS] = load_tickets,
    [KIND_TRAFFIC] = load_traffic,
};

/* What a pass over the rows learnt too late, so that they are read again. */
typedef struct {
    bool surveys_all;
    /* Which earlier readings the file holds is known only once it is read. But they must go before
     * it is, because a sample that it repeats stays with them. */
    GArray *held;
    bool is_new; /* the last pass added to these */
} Lessons;

static bool read_rows(Db *db, LoadRequest request, const FilePlan *plan, Table *table,
                      Import *import, Lessons *lessons, Notices *notices, GError **error) {
    g_auto(Rows) rows = rows_new(plan, table, request.path, db, import->id);
    g_auto(Intake) intake = intake_new(db, import->id, notices, request.inspection);
    const Loader loader = plan_is_log(plan) ? load_log : LOADERS[plan->kind];
    const bool ok = superseded_remove(db, import, plan, request.bytes, lessons->held,
                                      &rows.spans_filtered, notices, error) &&
                    db_snapshot_take(db, plan->kind, import->id, error) &&
                    table_rewind(table, error) && loader(plan, &rows, &intake, error) &&
                    rows_check_rejects(&rows, error) &&
                    (plan->kind != KIND_TICKETS ||
                     db_tickets_warn_if_older(db, import->id, intake.span.start, notices, error));
    lessons->is_new = rows.fields.needs_survey;
    lessons->surveys_all |= rows.fields.needs_survey;
    if (!ok || lessons->is_new) {
        return false;
    }
    if (!memory_store(db, import->id, plan->settings, &plan->columns, rows.counts.filtered,
                      intake.used_rules, error)) {
        return false;
    }
    file_notices_add(plan, &rows, intake.span, notices);
    import->rows = rows.counts.read;
    import->rejected = rows.counts.rejected;
    import->span = intake.span;
    import->date_order = plan->conventions.date_order;
    if (!rows.spans_filtered || lessons->held->len > 0) {
        return true;
    }
    const Extent extent = {span_hull(intake.span, rows.filtered_span),
                           rows.counts.read + rows.counts.filtered, rows.fields.has_local_times};
    const bool is_found =
        superseded_find_held(db, import, request.settings, extent, lessons->held, error);
    lessons->is_new = is_found && lessons->held->len > 0;
    return is_found;
}

/* The report shows only the latest of like warnings, so a second must not hide the first. */
static void join_like_warnings(Notices *notices) {
    for (guint i = 0; i < notices->len; i++) {
        Notice *first = g_ptr_array_index(notices, i);
        for (guint k = i + 1; k < notices->len;) {
            const Notice *second = g_ptr_array_index(notices, k);
            if (!g_str_equal(first->code, second->code) ||
                MIN(first->severity, second->severity) == SEVERITY_NOTE) {
                k++;
                continue;
            }
            g_autofree char *message = first->message;
            first->message = g_strdup_printf("%s Also, %s", message, second->message);
            first->severity = MAX(first->severity, second->severity);
            g_ptr_array_remove_index(notices, k);
        }
    }
}

static void name_file_in(Notices *notices, const char *path) {
    g_autofree char *name = g_filename_display_basename(bytes_source_name(path));
    for (guint i = 0; i < notices->len; i++) {
        Notice *notice = g_ptr_array_index(notices, i);
        g_autofree char *message = notice->message;
        notice->message = g_strdup_printf("%s: %s", name, message);
    }
}

static bool review_earlier_imports(Db *db, const Import *import, GError **error) {
    switch (import->kind) {
    case KIND_SITES:
        return db_imports_split_again(db, import->id, error);
    case KIND_MAINTENANCE:
        return db_maintenance_note_gone(db, import->id, error);
    case KIND_TICKETS:
        return db_gone_rows_note(db, import->id, error);
    default:
        return true;
    }
}

static bool load_once(Db *db, LoadRequest request, Import *import, Lessons *lessons,
                      Notices *notices, GError **error) {

    g_auto(Input) input = {0};
    g_autoptr(Table) table = NULL;
    g_auto(FilePlan) plan = {0};
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    lessons->is_new = false;
    const bool ok =
        transaction != NULL && db_import_begin(db, import, error) &&
        input_open(request.bytes, import->kind, request.settings, &input, notices, error) &&
        (table = input_table(&input, import->kind, request.settings, error)) != NULL &&
        plan_make((PlanRequest){import->kind, request.path, request.settings, input.is_json,
                                lessons->surveys_all},
                  table, db, &plan, notices, error) &&
        read_rows(db, request, &plan, table, import, lessons, notices, error);
    if (lessons->is_new) {
        return false;
    }
    if (request.inspection != NULL) {
        describe_file(&input, table, &plan, ok, request.inspection);
    }
    join_like_warnings(notices);
    name_file_in(notices, request.path);
    return ok && db_import_finish(db, import, notices, error) &&
           db_rejects_prune(db, import->id, error) && review_earlier_imports(db, import, error) &&
           db_commit(transaction, error);
}

static bool note_open_end(Bytes *bytes, Import *import, GError **error) {
    char last = '\n';
    size_t count = 0;
    const bool ok = bytes_read(bytes, MAX(bytes_size(bytes), 1) - 1, &last, 1, &count, error);
    import->open_size = last == '\n' || last == '\r' ? 0 : (int64_t)bytes_size(bytes);
    return ok;
}

bool load_file(Db *db, LoadRequest request, Import *import, Notices *notices, GError **error) {
    g_autoptr(GArray) held = g_array_new(FALSE, FALSE, sizeof(ImportId));
    Lessons lessons = {.held = held};
    if (!note_open_end(request.bytes, import, error)) {
        return false;
    }
    for (;;) {
        g_autoptr(Notices) found = notices_new();
        g_autoptr(GError) cause = NULL;
        if (load_once(db, request, import, &lessons, found, &cause)) {
            g_ptr_array_extend_and_steal(notices, g_steal_pointer(&found));
            return true;
        }
        if (!lessons.is_new) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
        if (request.inspection != NULL) {
            const char *config_path = request.inspection->config_path;
            inspection_clear(request.inspection);
            *request.inspection = inspection_new(config_path);
        }
    }
}
