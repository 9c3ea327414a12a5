#include "report/score/indices.h"

/* An interruption this short is momentary, and is left out. */
#define MOMENTARY (5 * MINUTE)

/* The share of the users that it reached. Pieces of different cells overlap, and add up. */
static double peak_depth(const Score *site, const SiteOutage *outage) {
    if (outage->end_piece == outage->first_piece + 1) {
        return score_piece(site, outage->first_piece)->depth;
    }
    g_autoptr(GPtrArray) open = g_ptr_array_new();
    double peak = 0;
    for (guint i = outage->first_piece; i < outage->end_piece; i++) {
        const Downtime *piece = score_piece(site, i);
        double depth = piece->depth;
        for (guint k = open->len; k-- > 0;) {
            const Downtime *other = g_ptr_array_index(open, k);
            if (other->span.end > piece->span.start) {
                depth += other->depth;
            } else {
                g_ptr_array_remove_index_fast(open, k);
            }
        }
        g_ptr_array_add(open, (gpointer)piece);
        peak = fmax(peak, fmin(1, depth));
    }
    return peak;
}

void indices_score(Result *result) {
    /* The list's users are the customers. Only without any do those in the traffic stand in. */
    int metric = metrics_find_lead(result->metrics, "users");
    for (guint i = 0; i < result->sites->len; i++) {
        metric = isnan(result_site(result, i)->users) ? metric : -1;
    }
    double served = 0;
    double interruptions = 0;
    double minutes = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        const double users = fmax(0, metric >= 0 ? site->metrics[metric].mean : site->users);
        served += users * result_share_in_service(result, site);
        for (guint k = 0; users > 0 && k < site->outage_count; k++) {
            const SiteOutage *outage = &site->outages[k];
            if (span_length(outage->span) > MOMENTARY) {
                interruptions += outage->is_failure ? users * peak_depth(site, outage) : 0;
                minutes += users * outage->downtime_hours * 60;
            }
        }
    }
    if (served > 0 && result_is_scored(result)) {
        result->contract.indices = (Indices){interruptions / served, minutes / served,
                                             interruptions > 0 ? minutes / interruptions : NAN};
    }
}
