#include "fit/sites/scored_sites.h"

static void clear_record(gpointer record) {
    site_record_clear(record);
}

ScoredSites scored_sites_new(const GArray *groups, const Periods *periods, guint metric_count) {
    const ScoredSites scored = {.records = g_array_new(FALSE, FALSE, sizeof(SiteRecord)),
                                .outages = g_array_sized_new(FALSE, FALSE, sizeof(OutagePart), 1),
                                .sets = site_sets_new(groups, periods->traffic_hours, metric_count),
                                .previous = headline_new(periods->previous, metric_count),
                                .carried_starts = g_array_new(FALSE, FALSE, sizeof(Instant)),
                                .findings = findings_new(),
                                .labels = g_string_chunk_new(4096)};
    g_array_set_clear_func(scored.records, clear_record);
    return scored;
}

void scored_sites_clear(ScoredSites *scored) {
    g_clear_pointer(&scored->records, g_array_unref);
    g_clear_pointer(&scored->outages, g_array_unref);
    site_sets_clear(&scored->sets);
    g_clear_pointer(&scored->previous.metrics, g_free);
    g_clear_pointer(&scored->carried_starts, g_array_unref);
    findings_clear(&scored->findings);
    g_clear_pointer(&scored->labels, g_string_chunk_free);
}

static void add_previous(Headline *sum, const Headline *part, guint metric_count) {
    sum->exposure_hours += part->exposure_hours;
    sum->impaired_hours += part->impaired_hours;
    sum->downtime_hours += part->downtime_hours;
    sum->failures += part->failures;
    sum->repairs += part->repairs;
    for (guint i = 0; i < metric_count; i++) {
        add_known(&sum->metrics[i].loss, part->metrics[i].loss);
        add_known(&sum->metrics[i].lost, part->metrics[i].lost);
    }
}

static void add_carried_starts(GArray *starts, const GArray *tickets, Span window) {
    for (guint i = 0; i < tickets->len; i++) {
        const Span span = g_array_index(tickets, Ticket, i).span;
        if (span.start < window.start && span.end > window.start) {
            g_array_append_val(starts, span.start);
        }
    }
}

void scored_sites_add(ScoredSites *scored, const SiteInput *input, Span window, SiteFit *fit) {
    const Site *site = input->site;
    const GArray *tickets = input->tickets.rows;
    add_previous(&scored->previous, &fit->previous, fit->profiles.count);
    add_carried_starts(scored->carried_starts, tickets, window);
    findings_inspect_tickets(&scored->findings, site->name, fit->tickets, &fit->history,
                             fit->unended, window);
    if (!site_fit_is_scored(fit)) {
        return;
    }
    const guint place = scored->records->len;
    findings_add_site(&scored->findings, site->name, fit->profiles.found, fit->record.totals);
    site_sets_join(&scored->sets, site->id, place, fit->profiles.hourly, fit->record.demands);
    site_record_set_place(&fit->record, place);
    site_record_pool_outages(&fit->record, scored->outages);
    g_array_append_val(scored->records, fit->record);
    fit->record = (SiteRecord){.outages = NULL};
}

void scored_sites_finish(ScoredSites *scored) {
    g_array_sort(scored->carried_starts, compare_instants);
    site_sets_drop_empty(&scored->sets);
}
