#include "report/scoring.h"

#include "core/text.h"
#include "db/outages.h"
#include "model/loss.h"

typedef struct {
    Result *result;
    GHashTable *scopes; /* the breakdowns, by scope_key */
    GArray *downtime;   /* of Downtime: the current site's */
} Scoring;

static char *scope_key(ScopeKind kind, const char *column, const char *name) {
    g_autofree char *key = kind == SCOPE_GROUP ? text_key(name) : g_strdup(name);
    return g_strdup_printf("%d %s %s", (int)kind, column, key);
}

static const Score *find_scope(const Scoring *scoring, ScopeKind kind, const char *column,
                               const char *name) {
    g_autofree char *key = scope_key(kind, column, name);
    return g_hash_table_lookup(scoring->scopes, key);
}

/* The sum stays NaN until one known term is added. */
static void add_known(double *sum, double term) {
    if (!isnan(term)) {
        *sum = (isnan(*sum) ? 0 : *sum) + term;
    }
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
static const Score *find_label(const Scoring *scoring, GHashTable *known, ScopeKind kind,
                               const char *label) {
    gpointer scope = NULL;
    if (!g_hash_table_lookup_extended(known, label, NULL, &scope)) {
        const Score *own = find_scope(scoring, kind, "", label);
        scope = (gpointer)(own != NULL ? own : find_scope(scoring, kind, "", OTHER_LABELS));
        g_hash_table_insert(known, (gpointer)label, scope);
    }
    return scope;
}

static void score_metric(const Scoring *scoring, GHashTable *const known[LABEL_KINDS],
                         const Score *site, guint metric, const WeekProfile *profile) {
    const Result *result = scoring->result;
    const Reliability *reliability = &site->fit->reliability;
    const double share = reliability->service_hours / result_window_hours(result);
    MetricScore *own = &site->metrics[metric];
    own->mean = week_profile_mean(profile);
    own->loss = loss_expected(score_unavailability(site), own->mean);
    own->lost = isnan(own->loss) ? NAN : 0;
    for (guint i = 0; i < scoring->downtime->len; i++) {
        const Downtime *piece = &g_array_index(scoring->downtime, Downtime, i);
        const double down = to_hours(span_length(piece->span)) / reliability->exposure_hours;
        const MetricScore part = {NAN, share * loss_expected(down, own->mean), NAN,
                                  week_profile_integrate(profile, result->zone, piece->span)};
        own->lost += part.lost;
        add_to(find_label(scoring, known[SCOPE_CAUSE], SCOPE_CAUSE, piece->cause), metric, part);
        add_to(find_label(scoring, known[SCOPE_SEVERITY], SCOPE_SEVERITY, piece->severity), metric,
               part);
    }
    const MetricScore part = {share * own->mean, share * own->loss, NAN, own->lost};
    add_to(&result->network, metric, part);
    for (guint i = 0; i < result->group_names->len; i++) {
        if (site->groups[i] != NULL) {
            add_to(find_scope(scoring, SCOPE_GROUP, g_ptr_array_index(result->group_names, i),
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

bool scoring_run(Db *db, Result *result, GError **error) {
    g_autoptr(GHashTable) scopes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) causes = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) severities = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) downtime = g_array_new(FALSE, FALSE, sizeof(Downtime));
    GHashTable *const known[LABEL_KINDS] = {causes, severities};
    const Scoring scoring = {result, scopes, downtime};
    for (guint i = 0; i < result->breakdowns->len; i++) {
        Score *score = &g_array_index(result->breakdowns, Score, i);
        g_hash_table_insert(
            scopes, scope_key(score->fit->kind, score->fit->column, score->fit->name), score);
    }
    bool ok = true;
    for (guint i = 0; ok && i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        ok = db_downtime_read(db, site->fit->site, downtime, result->texts, error);
        for (guint k = 0; ok && k < result->metrics->len; k++) {
            WeekProfile profile;
            bool is_found = false;
            ok = db_profile_read(db, site->fit->site, metrics_at(result->metrics, k)->name,
                                 &profile, &is_found, error);
            if (ok && is_found) {
                score_metric(&scoring, known, site, k, &profile);
            }
        }
        finish(result, site);
    }
    finish(result, &result->network);
    for (guint i = 0; i < result->breakdowns->len; i++) {
        finish(result, result_breakdown(result, i));
    }
    return ok;
}
