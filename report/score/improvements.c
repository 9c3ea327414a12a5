#include "report/score/improvements.h"

enum { MOST_PER_ACTION = 20 };

/* `gain` is a rise in the site's own availability, of which the share `full` comes from full
 * outages. The loss is linear in it. */
static void add_gain(const Result *result, Improvement *improvement, const Score *site, double gain,
                     double full) {
    const double alone = (1 - full) * site->stake.has_path;
    improvement->downtime_saved += gain * (full * site->stake.sites + alone);
    for (guint i = 0; i < result->metrics->len; i++) {
        double stake = full * site->stake.metrics[i];
        add_known(&stake, alone * site->metrics[i].mean);
        add_known(&improvement->saved[i], gain * stake);
    }
}

static Improvement improvement_new(const Result *result, Action action, const char *name) {
    return (Improvement){action, name, .saved = result_new_unknowns(result)};
}

/* The share of the horizon for which the site's forecast runs, times its recent trend: 0 once it
 * has closed. */
static double pace_ahead(const Result *result, const Score *site) {
    const Outlook *outlook = &site->fit->outlook;
    const double cycle = outlook->mtbf_hours + fmax(0, outlook->mttr_hours);
    const double hours = site->fit->forecast_failures.value * cycle;
    return isnan(hours) ? 1 : hours / to_hours(result->summary.horizon);
}

/* Adds the site's outlook to `whole`. */
static void propose_for_site(const Result *result, const Score *site, GArray *all,
                             Improvement *whole) {
    const double ahead = pace_ahead(result, site);
    const double ratio = site->stake.mttr_hours / site->stake.mtbf_hours;
    if (!(ahead * ratio > 0)) {
        return;
    }
    const double down = ratio / (1 + ratio);
    const double after[] = {
        [ACTION_HALVE_REPAIR] = ratio / (2 + ratio), [ACTION_DUPLICATE] = down * down};
    const double weight = ahead * site->stake.mean_depth;
    add_gain(result, whole, site, weight * down, site->stake.full_share);
    for (Action action = 0; action <= ACTION_DUPLICATE; action++) {
        Improvement improvement = improvement_new(result, action, site->fit->name);
        add_gain(result, &improvement, site, weight * (down - after[action]),
                 site->stake.full_share);
        g_array_append_val(all, improvement);
    }
}

static Improvement *find_cause(const Result *result, GHashTable *places, GArray *all,
                               const char *cause) {
    guint *place = g_hash_table_lookup(places, cause);
    if (place == NULL) {
        place = g_memdup2(&all->len, sizeof all->len);
        g_hash_table_insert(places, (gpointer)cause, place);
        const Improvement fresh = improvement_new(result, ACTION_REMOVE_CAUSE, cause);
        g_array_append_val(all, fresh);
    }
    return &g_array_index(all, Improvement, *place);
}

/* As seen in the window, at the sites that stay in service. Adds all their downtime to `seen`. */
static void propose_for_causes(const Result *result, GArray *all, Improvement *seen) {
    g_autoptr(GHashTable) places = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        const Reliability *reliability = &site->fit->reliability;
        const double share =
            pace_ahead(result, site) * reliability->service_hours / result_window_hours(result);
        /* The stake already allows for the time in which the site is cut off. */
        const double hours = result->service != NULL
                                 ? site->own.uptime_hours + site->own.impaired_hours
                                 : reliability->exposure_hours;
        for (guint k = 0; k < site->downtime->len; k++) {
            const Downtime *piece = score_piece(site, k);
            if (piece->is_symptom) {
                continue;
            }
            const double full = piece->is_full || result->service == NULL ? 1 : 0;
            const double unshared = (downtime_seconds(piece) - piece->shared) / HOUR;
            const double counted = share * freak_share_of(site->fit->freak, piece->outage_start);
            add_gain(result, seen, site, counted * downtime_hours(piece) / hours, full);
            if (piece->cause[0] != '\0') {
                add_gain(result, find_cause(result, places, all, piece->cause), site,
                         counted * unshared / hours, full);
            }
        }
    }
}

static double rescale(double part, double then, double ahead) {
    return then > 0 ? part / then * ahead : part;
}

/* Of the sites that stay in service: their demand over the window, and over the horizon. */
typedef struct {
    Improvement then;
    Improvement ahead;
} Growth;

static Growth growth_new(const Result *result) {
    Growth growth = {improvement_new(result, ACTION_COUNT, ""),
                     improvement_new(result, ACTION_COUNT, "")};
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        const double ahead = pace_ahead(result, site);
        add_gain(result, &growth.then, site,
                 ahead * site->fit->reliability.service_hours / result_window_hours(result),
                 site->stake.full_share);
        add_gain(result, &growth.ahead, site, ahead, site->stake.full_share);
    }
    return growth;
}

/* Sites that opened during the window are there for all of the horizon. */
static void carry_ahead(const Result *result, Improvement *seen, const Growth *growth) {
    seen->downtime_saved =
        rescale(seen->downtime_saved, growth->then.downtime_saved, growth->ahead.downtime_saved);
    for (guint i = 0; i < result->metrics->len; i++) {
        seen->saved[i] = rescale(seen->saved[i], growth->then.saved[i], growth->ahead.saved[i]);
    }
}

static double saving_of(const Result *result, const Improvement *improvement) {
    const int lead = result->summary.lead_metric;
    return fmax(0, lead >= 0 ? improvement->saved[lead] : improvement->downtime_saved);
}

/* Returns the cost per hour that the sites' failures are expected to bring. */
static double propose(const Result *result, GArray *all) {
    Improvement whole = improvement_new(result, ACTION_COUNT, "");
    Improvement seen = improvement_new(result, ACTION_COUNT, "");
    for (guint i = 0; i < result->sites->len; i++) {
        propose_for_site(result, result_site(result, i), all, &whole);
    }
    const guint first_cause = all->len;
    propose_for_causes(result, all, &seen);
    const Growth growth = growth_new(result);
    for (guint i = first_cause; i < all->len; i++) {
        carry_ahead(result, &g_array_index(all, Improvement, i), &growth);
    }
    carry_ahead(result, &seen, &growth);
    /* Sites are judged by their outlook and causes by the window, and the whole must hold either.
     */
    const double cost = fmax(saving_of(result, &whole), saving_of(result, &seen));
    g_free(growth.then.saved);
    g_free(growth.ahead.saved);
    g_free(whole.saved);
    g_free(seen.saved);
    return cost;
}

static int compare_largest_first(gconstpointer left, gconstpointer right) {
    const double a = ((const Improvement *)left)->saving;
    const double b = ((const Improvement *)right)->saving;
    return (a < b) - (a > b);
}

void improvements_rank(Result *result) {
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Improvement));
    const NetworkService *service = result->service;
    const double of_links =
        service != NULL ? fmax(0, service->cost * (1 - service->sites_blame)) : 0;
    result->expected_cost = propose(result, all) + of_links;
    for (guint i = 0; i < all->len; i++) {
        Improvement *improvement = &g_array_index(all, Improvement, i);
        improvement->saving = saving_of(result, improvement);
    }
    g_array_sort(all, compare_largest_first);
    guint counts[ACTION_COUNT] = {0};
    for (guint i = 0; i < all->len; i++) {
        const Improvement *improvement = &g_array_index(all, Improvement, i);
        if (improvement->saving > 0 && counts[improvement->action]++ < MOST_PER_ACTION) {
            g_array_append_vals(result->improvements, improvement, 1);
        } else {
            g_free(improvement->saved);
        }
    }
}
