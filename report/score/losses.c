#include "report/score/losses.h"

#include "core/text.h"
#include "model/loss.h"
#include "report/score/site_view.h"

typedef struct {
    Result *result;
    GHashTable *scopes; /* the breakdowns, by scope_key */
} Losses;

static char *scope_key(ScopeKind kind, const char *column, const char *name) {
    g_autofree char *key = kind == SCOPE_GROUP ? text_key(name) : g_strdup(name);
    return g_strdup_printf("%d %s %s", (int)kind, column, key);
}

static const Score *find_scope(const Losses *losses, ScopeKind kind, const char *column,
                               const char *name) {
    g_autofree char *key = scope_key(kind, column, name);
    return g_hash_table_lookup(losses->scopes, key);
}

/* Site by site, because the busy sites and the bad sites may be the same ones. */
static void add_to(const Score *scope, guint metric, MetricScore part) {
    if (scope != NULL) {
        add_known(&scope->metrics[metric].mean, part.mean);
        add_known(&scope->metrics[metric].loss, part.loss);
        add_known(&scope->metrics[metric].lost, part.lost);
    }
}

/* Labels have one address each, so the scope that one names is looked up once. */
static const Score *find_label(const Losses *losses, GHashTable *known, ScopeKind kind,
                               const char *label) {
    gpointer scope = NULL;
    if (!g_hash_table_lookup_extended(known, label, NULL, &scope)) {
        const Score *own = find_scope(losses, kind, "", label);
        scope = (gpointer)(own != NULL ? own : find_scope(losses, kind, "", OTHER_LABELS));
        g_hash_table_insert(known, (gpointer)label, scope);
    }
    return scope;
}

static void score_metric(const Losses *losses, GHashTable *const known[LABEL_KINDS],
                         const SiteView *view, guint metric) {
    const Score *site = view->score;
    const Result *result = losses->result;
    const Reliability *reliability = &site->fit->reliability;
    const double share = result_share_in_service(result, site);
    MetricScore *own = &site->metrics[metric];
    own->mean = week_profile_mean(&view->profiles[metric]);
    own->loss = loss_expected(score_unavailability(site), own->mean);
    own->lost = isnan(own->loss) ? NAN : 0;
    for (guint i = 0; i < site->downtime->len; i++) {
        const Downtime *piece = score_piece(site, i);
        const double down = downtime_hours(piece) / reliability->exposure_hours;
        const MetricScore part = {NAN, share * loss_expected(down, own->mean), NAN,
                                  site_view_lost(view, result, i)[metric]};
        own->lost += part.lost;
        add_to(find_label(losses, known[SCOPE_CAUSE], SCOPE_CAUSE, piece->cause), metric, part);
        add_to(find_label(losses, known[SCOPE_SEVERITY], SCOPE_SEVERITY, piece->severity), metric,
               part);
    }
    const MetricScore part = {share * own->mean, share * own->loss, NAN, own->lost};
    add_to(&result->network, metric, part);
    for (guint i = 0; i < result->group_names->len; i++) {
        if (site->groups[i] != NULL) {
            add_to(find_scope(losses, SCOPE_GROUP, g_ptr_array_index(result->group_names, i),
                              site->groups[i]),
                   metric, part);
        }
    }
}

static void finish(const Result *result, const Score *score) {
    for (guint i = 0; i < result->metrics->len; i++) {
        MetricScore *figures = &score->metrics[i];
        if (score->fit->kind < (ScopeKind)LABEL_KINDS) {
            figures->mean = result->network.metrics[i].mean;
        }
        /* Outages of no length have no downtime to add, and lose nothing. */
        if (score->fit->reliability.downtime_hours == 0 &&
            score->fit->kind < (ScopeKind)LABEL_KINDS) {
            figures->loss = figures->lost = 0 * result->network.metrics[i].loss;
        }
        figures->loss_fraction = figures->mean > 0 ? figures->loss / figures->mean : NAN;
    }
}

bool losses_score(Db *db, Result *result, GError **error) {
    g_autoptr(GHashTable) scopes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) causes = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) severities = g_hash_table_new(NULL, NULL);
    g_auto(SiteView) view = site_view_new(result);
    GHashTable *const known[LABEL_KINDS] = {causes, severities};
    const Losses losses = {result, scopes};
    for (guint i = 0; i < result->breakdowns->len; i++) {
        Score *score = &g_array_index(result->breakdowns, Score, i);
        g_hash_table_insert(
            scopes, scope_key(score->fit->kind, score->fit->column, score->fit->name), score);
    }
    for (guint i = 0; i < result->sites->len; i++) {
        Score *site = &g_array_index(result->sites, Score, i);
        if (!site_view_read(&view, db, result, site, error)) {
            return false;
        }
        const Outlook *outlook = &site->fit->outlook;
        site->stake = (Stake){.mtbf_hours = outlook->mtbf_hours,
                              .mttr_hours = outlook->mttr_hours,
                              .mean_depth = outlook->mean_depth,
                              .full_share = 1,
                              .has_path = 1,
                              .sites = 1,
                              .metrics = g_new(double, result->metrics->len)};
        for (guint k = 0; k < result->metrics->len; k++) {
            if (view.has_profile[k]) {
                score_metric(&losses, known, &view, k);
            }
            site->stake.metrics[k] = site->metrics[k].mean;
        }
        finish(result, site);
        site_view_add_to_result(&view, result);
    }
    finish(result, &result->network);
    for (guint i = 0; i < result->breakdowns->len; i++) {
        finish(result, result_breakdown(result, i));
    }
    return true;
}
