#include "core/number.h"
#include "core/numerics.h"
#include "core/text.h"
#include "db/figures.h"
#include "db/maintenance.h"
#include "db/previous.h"
#include "db/rejects.h"
#include "db/series.h"
#include "fit/job.h"

#include <math.h>

/* A rejected row's time is unknown, so its file counts if it has data near the window. */
#define FILE_RELEVANCE (31 * DAY)

static void job_clear(Job *job) {
    work_queue_free(job->queue);
    job_free_sets(job);
    g_free(job->previous.metrics);
    g_array_unref(job->ticket_starts);
    g_array_unref(job->carried_starts);
    for (guint i = 0; i < job->records->len; i++) {
        site_record_clear(&g_array_index(job->records, SiteRecord, i));
    }
    g_array_unref(job->records);
    g_array_unref(job->figures);
    g_hash_table_unref(job->labels);
    g_hash_table_unref(job->label_keys);
    g_array_unref(job->sites);
    g_string_chunk_free(job->texts);
    g_array_unref(job->metrics);
    g_array_unref(job->common_maintenance);
    g_ptr_array_unref(job->warnings);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

/* The first amount, such as GB, or else the first metric. */
static int choose_lead_metric(const Metrics *metrics) {
    for (guint i = 0; i < metrics->len; i++) {
        if (metric_is_amount(metrics_at(metrics, i))) {
            return (int)i;
        }
    }
    return metrics->len > 0 ? 0 : -1;
}

static bool read_inputs(Job *job, GError **error) {
    if (!db_imports_summarise(job->db, &job->imports, error) ||
        !db_sites_read(job->db, job->sites, job->texts, error) ||
        !db_metrics_read(job->db, job->metrics, error) ||
        !db_maintenance_read(job->db, ALL_SITES, job->common_maintenance, error)) {
        return false;
    }
    job->traffic_metrics = job->metrics->len;
    for (guint i = 0; i < job->sites->len; i++) {
        if (!isnan(g_array_index(job->sites, Site, i).users) &&
            metrics_find(job->metrics, "users") < 0) {
            metrics_add(job->metrics, "users", METRIC_LEVEL, "users");
        }
    }
    job->summary.lead_metric = choose_lead_metric(job->metrics);
    return true;
}

static bool warn_of_files(Job *job, GError **error) {
    const Instant since = job->summary.window.start - FILE_RELEVANCE;
    if (!db_imports_warnings(job->db, since, job->warnings, error) ||
        !db_rejects_count(job->db, since, &job->summary.rejected_rows, error)) {
        return false;
    }
    const int64_t rejected = job->summary.rejected_rows;
    if (rejected > 0) {
        notices_add(job->warnings, SEVERITY_WARNING, "rejected_rows",
                    "%s bad %s left out; `outscore export rejects` says why.",
                    number_count(rejected).text, text_plural(rejected, "row was", "rows were"));
    }
    return true;
}

static void warn_of_missing_kinds(const Job *job) {
    if (!job->imports.has_kind[KIND_TICKETS]) {
        notices_add(job->warnings, SEVERITY_SERIOUS, "no_tickets",
                    "No tickets are loaded, so availability and loss are unknown; add them with "
                    "--tickets.");
    } else if (job->summary.tickets == 0) {
        notices_add(job->warnings, SEVERITY_SERIOUS, "empty_tickets",
                    "The ticket files hold no tickets, so every site counts as always up.");
    }
    if (job->traffic_metrics == 0) {
        notices_add(job->warnings, SEVERITY_WARNING, "no_traffic",
                    "No traffic is loaded, so %s; add it with --traffic.",
                    job->metrics->len == 0 ? "there are no loss figures"
                                           : "loss counts only the site list's users");
    }
    if (!job->imports.has_kind[KIND_SITES]) {
        notices_add(job->warnings, SEVERITY_WARNING, "no_site_list",
                    "There is no site list, so sites that never failed may be missing; add one "
                    "with --sites.");
    }
}

static bool fit_network(Job *job, GError **error) {
    guint count = 0;
    for (guint i = 0; i < job->records->len; i++) {
        count += job_records(job)[i].outages->len;
    }
    g_autoptr(GArray) parts = g_array_sized_new(FALSE, FALSE, sizeof(OutagePart), count);
    for (guint i = 0; i < job->records->len; i++) {
        const GArray *own = job_records(job)[i].outages;
        g_array_append_vals(parts, own->data, own->len);
    }
    const OutageParts all = {(const OutagePart *)parts->data, count, job->summary.window,
                             job->records->len > 1};
    if (!job_fit_scopes(job, all, error)) {
        return false;
    }
    job_look_ahead(job, all);
    return true;
}

static bool store(Job *job, GError **error) {
    if (!db_maintenance_strangers(job->db, &job->findings.tallies[FINDING_ONLY_IN_MAINTENANCE],
                                  error)) {
        return false;
    }
    findings_tell(&job->findings, job->records->len, job->warnings);
    warn_of_missing_kinds(job);
    job->summary.last_import = job->imports.last;
    g_strlcpy(job->summary.timezone, zone_name(job->settings->zone), sizeof job->summary.timezone);
    return db_fit_write(job->db, &job->summary, job->metrics, job->warnings, error) &&
           db_figures_write(job->db, job->figures, job->metrics, error) &&
           db_checks_write(job->db, &job->checks, error) &&
           (!headline_exists(&job->previous) ||
            db_previous_write(job->db, &job->previous, job->metrics, error));
}

static void free_groups(gpointer groups) {
    g_ptr_array_unref(groups);
}

bool fit_run(Db *db, const FitSettings *settings, GError **error) {
    numerics_init();
    g_auto(Job) job = {.db = db,
                       .settings = settings,
                       .queue = work_queue_new(settings->threads),
                       .summary = {.merge_gap = settings->merge_gap, .horizon = settings->horizon},
                       .sites = g_array_new(FALSE, FALSE, sizeof(Site)),
                       .texts = g_string_chunk_new(4096),
                       .metrics = metrics_new(),
                       .common_maintenance = span_set_new(),
                       .labels = g_hash_table_new(g_str_hash, g_str_equal),
                       .label_keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                       .sets = g_ptr_array_new(),
                       .sets_of_site =
                           g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, free_groups),
                       .records = g_array_new(FALSE, FALSE, sizeof(SiteRecord)),
                       .figures = figures_array_new(),
                       .ticket_starts = g_array_new(FALSE, FALSE, sizeof(Instant)),
                       .carried_starts = g_array_new(FALSE, FALSE, sizeof(Instant)),
                       .warnings = notices_new()};
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    return transaction != NULL && db_fit_clear(db, error) && read_inputs(&job, error) &&
           job_choose_window(&job, error) && warn_of_files(&job, error) &&
           job_make_sets(&job, error) && job_fit_sites(&job, error) &&
           job_confirm_previous(&job, error) && fit_network(&job, error) && store(&job, error) &&
           db_commit(transaction, error);
}
