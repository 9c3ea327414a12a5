#include "core/text.h"
#include "db/maintenance.h"
#include "db/outages.h"
#include "fit/site_task.h"

/* A site with more samples is fitted alone, so that only one such is in memory at a time. */
enum { LARGE_SITE = 1000000 };

/* "Power" and "power" are one cause, shown as it was first spelt. */
static const char *intern_label(Job *job, const char *text) {
    const char *label = g_hash_table_lookup(job->labels, text);
    if (label == NULL) {
        char *spelling = g_string_chunk_insert(job->texts, text);
        char *key = text_key(text);
        label = g_hash_table_lookup(job->label_keys, key);
        label = label != NULL ? label : spelling;
        g_hash_table_insert(job->label_keys, key, (gpointer)label);
        g_hash_table_insert(job->labels, spelling, (gpointer)label);
    }
    return label;
}

/* Tickets that ended before this can't touch the window, the profile or the previous period. */
static Instant first_relevant_end(const Job *job) {
    const Span previous = job->previous.window;
    const Instant start = span_length(previous) > 0 ? MIN(previous.start, job->profile_range.start)
                                                    : job->profile_range.start;
    return start - job->settings->merge_gap;
}

static bool read_tickets(Job *job, SiteTask *task, Instant since, GError **error) {
    const bool ok = db_tickets_read(job->db, task->site->id, since, &task->tickets, error);
    for (guint i = 0; i < task->tickets.rows->len; i++) {
        Ticket *ticket = &g_array_index(task->tickets.rows, Ticket, i);
        ticket->cause = intern_label(job, ticket->cause);
        ticket->severity = intern_label(job, ticket->severity);
    }
    return ok;
}

static bool read_site(Job *job, SiteTask *task, GError **error) {
    const Site *site = task->site;
    const bool is_only_in_traffic = site_is_only_in_traffic(site);
    task->rules.service = is_only_in_traffic ? SPAN_NONE : task->rules.service;
    return (!is_only_in_traffic ||
            job_traffic_reach(job, site->id, true, &task->rules.service, error)) &&
           read_tickets(job, task, first_relevant_end(job), error) &&
           db_maintenance_read(job->db, site->id, task->maintenance, error) &&
           job_read_traffic(job, site->id, job->profile_range, &task->traffic, error);
}

/* It has no usable traffic in the range, or an outage whose chain of tickets may begin earlier. */
static bool needs_whole_history(const Job *job, const SiteTask *task) {
    const GArray *outages = task->history.outages;
    const bool lacks_traffic =
        task->found[FINDING_NO_TRAFFIC] || task->found[FINDING_UNUSABLE_TRAFFIC] ||
        task->found[FINDING_DISTURBED_TRAFFIC] || task->found[FINDING_OTHER_TRAFFIC];
    return (lacks_traffic && task->traffic.is_partial) ||
           (outages->len > 0 && g_array_index(outages, Outage, 0).span.start <
                                    first_relevant_end(job) + job->settings->merge_gap);
}

static bool store_site(Job *job, const SiteTask *task, GError **error) {
    const History *history = &task->history;
    bool ok = true;
    for (guint i = 0; ok && i < history->outages->len; i++) {
        ok = db_outage_write(job->db, &g_array_index(history->outages, Outage, i),
                             (const Ticket *)history->faults->data,
                             (const Piece *)history->pieces->data, error);
    }
    for (guint i = 0; ok && i < job->metrics->len; i++) {
        ok = task->profiles[i].hours_seen == 0 ||
             db_profile_write(job->db, task->site->id, metrics_at(job->metrics, i)->name,
                              &task->profiles[i].profile, error);
    }
    return ok;
}

static void number_parts(GArray *parts, guint site) {
    for (guint i = 0; i < parts->len; i++) {
        g_array_index(parts, OutagePart, i).site = site;
    }
}

static void keep_site(Job *job, SiteTask *task) {
    for (Finding finding = 0; finding < FINDING_COUNT; finding++) {
        if (task->found[finding]) {
            tally_add(&job->findings.tallies[finding], task->site->name);
            job->findings.downtimes[finding] += task->record.totals.downtime;
        }
    }
    job->findings.downtime += task->record.totals.downtime;
    job_join_sets(job, task->site->id, task->hourly, task->record.demands);
    number_parts(task->record.outages, job->records->len);
    for (int kind = 0; kind < LABEL_KINDS; kind++) {
        number_parts(task->record.label_parts[kind], job->records->len);
    }
    g_array_append_val(job->records, task->record);
    g_array_append_val(job->figures, task->figures);
    task->record = (SiteRecord){.outages = NULL};
    task->figures = (Figures){.metrics = NULL};
}

static void add_previous(Job *job, const Headline *part) {
    Headline *sum = &job->previous;
    sum->exposure_hours += part->exposure_hours;
    sum->downtime_hours += part->downtime_hours;
    sum->failures += part->failures;
    sum->repairs += part->repairs;
    for (guint i = 0; i < job->metrics->len; i++) {
        add_known(&sum->metrics[i].loss, part->metrics[i].loss);
        add_known(&sum->metrics[i].lost, part->metrics[i].lost);
    }
}

static void note_carried_tickets(Job *job, const GArray *tickets) {
    const Instant start = job->summary.window.start;
    for (guint i = 0; i < tickets->len; i++) {
        const Span span = g_array_index(tickets, Ticket, i).span;
        if (span.start < start && span.end > start) {
            g_array_append_val(job->carried_starts, span.start);
        }
    }
}

static bool collect_site(Job *job, SiteTask *task, GError **error) {
    if (needs_whole_history(job, task)) {
        site_traffic_clear(&task->traffic);
        if (!read_tickets(job, task, INSTANT_DAWN, error) ||
            !job_read_traffic(job, task->site->id, SPAN_ALL, &task->traffic, error)) {
            return false;
        }
        site_task_run(&task->task);
    }
    if (task->error != NULL) {
        g_propagate_error(error, g_steal_pointer(&task->error));
        return false;
    }
    add_previous(job, &task->previous);
    note_carried_tickets(job, task->tickets.rows);
    findings_inspect_tickets(&job->findings, task->site->name, task->tickets.rows, &task->history,
                             job->summary.window);
    if (span_length(task->history.observed) == 0) {
        return true;
    }
    const bool ok = store_site(job, task, error);
    keep_site(job, task);
    return ok;
}

/* Tasks must be taken back even after a failure. */
static bool collect_sites(Job *job, bool takes_all, bool ok, GError **error) {
    while (takes_all || work_queue_is_full(job->queue)) {
        g_autoptr(SiteTask) task = (SiteTask *)work_queue_take(job->queue);
        if (task == NULL) {
            break;
        }
        ok = ok && collect_site(job, task, error);
    }
    return ok;
}

static bool is_scored(Job *job, const Site *site) {
    const bool has_list = job->imports.has_kind[KIND_SITES];
    if (site->is_listed) {
        return true;
    }
    if (site->has_tickets) {
        if (has_list) {
            tally_add(&job->findings.tallies[FINDING_UNLISTED], site->name);
        }
        return true;
    }
    if (has_list || job->summary.tickets > 0) {
        tally_add(
            &job->findings.tallies[has_list ? FINDING_ONLY_IN_TRAFFIC : FINDING_NEVER_IN_TICKETS],
            site->name);
    }
    return !has_list;
}

bool job_fit_sites(Job *job, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < job->sites->len; i++) {
        const Site *site = &g_array_index(job->sites, Site, i);
        progress_tell(job->settings->progress, "fitting", i, job->sites->len);
        g_autoptr(SiteTask) task = is_scored(job, site) ? site_task_new(job, site) : NULL;
        if (task != NULL && (ok = read_site(job, task, error))) {
            const bool is_large = task->traffic.sample_count > LARGE_SITE;
            work_queue_give(job->queue, (Task *)g_steal_pointer(&task));
            ok = collect_sites(job, is_large, ok, error);
        }
    }
    return collect_sites(job, true, ok, error) &&
           (job->records->len > 0 ||
            error_set(error, ERROR_DATABASE,
                      "%s: no site was in service in the window; check the site list, --from and "
                      "--to",
                      db_path(job->db)));
}
