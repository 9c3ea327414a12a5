#include "report/score/losses.h"

#include "model/loss.h"
#include "report/score/scopes.h"
#include "report/score/site_view.h"

/* Site by site, because the busy sites and the bad sites may be the same ones. */
static void add_to(const GPtrArray *scopes, guint metric, MetricScore part) {
    for (guint i = 0; i < scopes->len; i++) {
        MetricScore *sum = &((const Score *)g_ptr_array_index(scopes, i))->metrics[metric];
        add_known(&sum->mean, part.mean);
        add_known(&sum->loss, part.loss);
        add_known(&sum->lost, part.lost);
    }
}

static void score_metric(const Result *result, Scopes *scopes, const SiteView *view, guint metric) {
    const Score *site = view->score;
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
        add_to(scopes_of_piece(scopes, piece), metric, part);
    }
    add_to(scopes_of_site(scopes, site), metric,
           (MetricScore){share * own->mean, share * own->loss, NAN, own->lost});
}

static void finish(const Result *result, const Score *score) {
    for (guint i = 0; i < result->metrics->len; i++) {
        MetricScore *figures = &score->metrics[i];
        if (scope_is_of_tickets(score->fit->kind)) {
            figures->mean = result->network.metrics[i].mean;
        }
        /* Outages of no length have no downtime to add, and lose nothing. */
        if (score->fit->reliability.downtime_hours == 0 && scope_is_of_tickets(score->fit->kind)) {
            figures->loss = figures->lost = 0 * result->network.metrics[i].loss;
        }
        figures->loss_fraction = figures->mean > 0 ? figures->loss / figures->mean : NAN;
    }
}

bool losses_score(Db *db, Result *result, GError **error) {
    g_autoptr(Scopes) scopes = scopes_new(result);
    g_auto(SiteView) view = site_view_new(result);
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
                score_metric(result, scopes, &view, k);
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
