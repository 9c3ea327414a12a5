/* All the arithmetic on one site. It touches no database, so it can run on any thread. */
#pragma once

#include "db/tickets.h"
#include "fit/job.h"
#include "fit/traffic/profile.h"

typedef struct {
    Task task;
    const Job *job;
    const Site *site;
    HistoryRules rules;
    TicketList tickets;
    SpanSet *maintenance;
    SiteTraffic traffic;

    History history;
    ProfileFit *profiles; /* one for each metric, as is `hourly` */
    Hourly *hourly;
    SiteRecord record;
    Figures figures;
    Headline previous; /* its part of the network's */
    bool found[FINDING_COUNT];
    GError *error;
} SiteTask;

static inline bool site_is_only_in_traffic(const Site *site) {
    return !site->is_listed && !site->has_tickets;
}

SiteTask *site_task_new(const Job *job, const Site *site);
void site_task_free(SiteTask *task);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SiteTask, site_task_free)

/* May be called again, after more traffic was read. */
void site_task_run(Task *base);
