#include "core/number.h"
#include "core/text.h"
#include "db/maintenance.h"
#include "db/rejects.h"
#include "fit/job.h"
#include "fit/reliability.h"

#include <math.h>

/* A rejected row's time is unknown, so its file counts if it has data near the window. */
#define FILE_RELEVANCE (31 * DAY)

static void job_clear(Job *job) {
    g_array_unref(job->sites);
    g_string_chunk_free(job->names);
    g_array_unref(job->metrics);
    g_array_unref(job->common_maintenance);
    demand_reader_free(job->demand);
    g_ptr_array_unref(job->warnings);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

static bool read_inputs(Job *job, GError **error) {
    if (!db_imports_summarise(job->db, &job->imports, error) ||
        !db_sites_read(job->db, job->sites, job->names, error) ||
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

static bool fit_sites(Job *job, GError **error) {
    for (guint i = 0; i < job->sites->len; i++) {
        if (!job_fit_site(job, &g_array_index(job->sites, Site, i), error)) {
            return false;
        }
    }
    if (job->scored_sites == 0) {
        return error_set(error, ERROR_DATABASE,
                         "%s: no site was in service in the window; check the site list, --from "
                         "and --to",
                         db_path(job->db));
    }
    Reliability network;
    return reliability_estimate(job->network, job->imports.has_kind[KIND_TICKETS], &network,
                                error) &&
           db_reliability_write(job->db, ALL_SITES, &network, error);
}

bool fit_run(Db *db, const FitSettings *settings, GError **error) {
    g_auto(Job) job = {.db = db,
                       .settings = settings,
                       .summary = {.merge_gap = settings->merge_gap},
                       .sites = g_array_new(FALSE, FALSE, sizeof(Site)),
                       .names = g_string_chunk_new(4096),
                       .metrics = metrics_new(),
                       .common_maintenance = span_set_new(),
                       .demand = demand_reader_new(db),
                       .warnings = notices_new()};
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    if (transaction == NULL || !db_fit_clear(db, error) || !read_inputs(&job, error) ||
        !job_choose_window(&job, error) || !warn_of_files(&job, error) || !fit_sites(&job, error) ||
        !db_maintenance_strangers(db, &job.findings.tallies[FINDING_ONLY_IN_MAINTENANCE], error)) {
        return false;
    }
    findings_tell(&job.findings, job.scored_sites, job.warnings);
    warn_of_missing_kinds(&job);
    job.summary.last_import = job.imports.last;
    g_strlcpy(job.summary.timezone, zone_name(settings->zone), sizeof job.summary.timezone);
    return db_fit_write(db, &job.summary, job.metrics, job.warnings, error) &&
           db_commit(transaction, error);
}
