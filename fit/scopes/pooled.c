#include "fit/scopes/pooled.h"

#include "fit/scopes/labels.h"
#include "fit/scopes/load_dependence.h"
#include "fit/traffic/periodicity.h"

enum { SPECTRUM_POINTS = 240 };

typedef struct {
    Task task;
    Scope scope;        /* the network's, with a label's parts; a group narrows it itself */
    const SiteSet *set; /* NULL for a label */
    Figures figures;
    Dispersion dispersion;
    GError *error;
} ScopeTask;

static bool test_traffic(const SiteSet *set, Figures *figures, GError **error) {
    g_autoptr(Fourier) fourier = fourier_new();
    const bool is_network = figures->kind == SCOPE_NETWORK;
    bool ok = true;
    for (guint i = 0; ok && i < set->metric_count; i++) {
        const PeriodicityRules rules = {NETWORK_WEEKS, is_network ? SPECTRUM_POINTS : 0, (int)i};
        ok = periodicity_test(&set->traffic[i], rules, fourier, &figures->metrics[i].periodicity,
                              figures->points, error);
    }
    return ok;
}

static void run_scope(Task *base) {
    ScopeTask *task = (ScopeTask *)base;
    Scope scope = task->scope;
    scope.most_points = task->figures.kind == SCOPE_NETWORK ? NETWORK_POINTS : SITE_POINTS;
    g_auto(Clocks) own_clocks = {{0}, {0}};
    g_autoptr(GArray) own_outages = NULL;
    if (task->figures.kind == SCOPE_GROUP) {
        scope.members = site_set_members(task->set);
        scope.member_count = task->set->members->len;
        own_clocks = clocks_build(scope.records, scope.members, scope.member_count);
        own_outages = site_records_outages(scope.records, scope.parts.items, scope.members,
                                           scope.member_count);
        scope.clocks = &own_clocks;
        scope.parts = parts_from_array(own_outages, scope.parts.window, scope.member_count);
    }
    if (scope_estimate(&scope, &task->figures, &task->dispersion, &task->error) &&
        task->set != NULL) {
        /* A failure is left in the task's error. */
        (void)test_traffic(task->set, &task->figures, &task->error);
    }
}

static void give_scope(WorkQueue *queue, Scope scope, const SiteSet *set, Figures identity) {
    ScopeTask *task = g_new(ScopeTask, 1);
    *task = (ScopeTask){{.run = run_scope}, scope, set, .figures = identity};
    figures_init(&task->figures, scope.rules.metric_count);
    work_queue_give(queue, &task->task);
}

static void give_sets(WorkQueue *queue, Scope network, const SiteSets *sets) {
    for (guint i = 0; i < sets->all->len; i++) {
        const SiteSet *set = site_sets_at(sets, i);
        const ScopeKind kind = i == 0 ? SCOPE_NETWORK : SCOPE_GROUP;
        give_scope(queue, network, set, (Figures){kind, .column = set->column, .name = set->name});
    }
}

static void give_labels(WorkQueue *queue, Scope network, const GArray *labels, ScopeKind kind,
                        const char *column) {
    for (guint i = 0; i < labels->len; i++) {
        const Label *label = &g_array_index(labels, Label, i);
        Scope scope = network;
        scope.parts = parts_from_array(label->parts, network.parts.window, network.member_count);
        give_scope(queue, scope, NULL, (Figures){kind, .column = column, .name = label->name});
    }
}

/* Tasks must be taken back even after a failure. */
static bool collect_scopes(WorkQueue *queue, bool ok, GArray *figures, Dispersion *dispersions,
                           GError **error) {
    for (Task *base = NULL; (base = work_queue_take(queue)) != NULL;) {
        g_autofree ScopeTask *task = (ScopeTask *)base;
        g_array_append_val(figures, task->figures);
        if (task->set != NULL) {
            *dispersions++ = task->dispersion;
        }
        if (ok && task->error != NULL) {
            g_propagate_error(error, g_steal_pointer(&task->error));
            ok = false;
        }
        g_clear_error(&task->error);
    }
    return ok;
}

bool pooled_estimate(const Population *population, ScopeRules rules, WorkQueue *queue,
                     GArray *figures, Dispersion *dispersions, LoadDependence *load,
                     GError **error) {
    const SiteRecord *records = population->records;
    const size_t count = population->site_count;
    const guint *everyone = site_set_members(site_sets_at(population->sets, 0));
    g_auto(Clocks) clocks = clocks_build(records, everyone, count);
    const Scope network = {records, everyone, count, population->outages, &clocks, .rules = rules};
    give_sets(queue, network, population->sets);
    *load = load_dependence_fit(records, count, population->outages);
    bool ok = true;
    for (ScopeKind kind = 0; kind < (ScopeKind)LABEL_KINDS; kind++) {
        g_autoptr(GArray) labels = labels_gather(records, count, population->outages, kind, 0);
        give_labels(queue, network, labels, kind, "");
        ok = collect_scopes(queue, ok, figures, dispersions, error);
    }
    for (guint i = 0; i < rules.detail_columns->len; i++) {
        g_autoptr(GArray) labels =
            labels_gather(records, count, population->outages, SCOPE_DETAIL, i);
        give_labels(queue, network, labels, SCOPE_DETAIL,
                    g_ptr_array_index(rules.detail_columns, i));
        ok = collect_scopes(queue, ok, figures, dispersions, error);
    }
    return ok;
}
