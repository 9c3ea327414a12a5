#include "report/improvements.h"

enum { MOST_PER_ACTION = 20 };

const char *const ACTION_NAMES[ACTION_COUNT] = {"halve_repair", "duplicate", "remove_cause"};

#define ASSUMPTIONS                                                                                \
    "Each saving stands alone, and ignores what the change costs. Sites are judged by their "      \
    "outlook. Duplicated equipment fails independently and takes over at once. Removing a cause "  \
    "saves the downtime in the window that no other cause shared."

const char *improvement_assumptions(const Result *result) {
    return result->service == NULL ? ASSUMPTIONS
                                   : ASSUMPTIONS
               " A saving includes the sites that would keep their way to a gateway, "
               "and leaves out downtime while a site was cut off anyway. Shares are "
               "of the loss including upstream failures.";
}

char *improvement_describe(const Improvement *improvement) {
    static const char *const VERBS[ACTION_COUNT] = {
        "Halve the repair time at ", "Duplicate the equipment at ", "Remove the cause \u201c"};
    return g_strconcat(VERBS[improvement->action], improvement->name,
                       improvement->action == ACTION_REMOVE_CAUSE ? "\u201d" : "", NULL);
}

/* `gain` is a rise in the site's own availability. The loss is linear in it. */
static void add_gain(const Result *result, Improvement *improvement, const Score *site,
                     double gain) {
    improvement->downtime_saved += gain * site->stake.sites;
    for (guint i = 0; i < result->metrics->len; i++) {
        add_known(&improvement->saved[i], gain * site->stake.metrics[i]);
    }
}

static Improvement improvement_new(const Result *result, Action action, const char *name) {
    const Improvement improvement = {action, name, .saved = g_new(double, result->metrics->len)};
    for (guint i = 0; i < result->metrics->len; i++) {
        improvement.saved[i] = NAN;
    }
    return improvement;
}

static void propose_for_site(const Result *result, const Score *site, GArray *all) {
    const double ratio = site->stake.mttr_hours / site->stake.mtbf_hours;
    const double down = ratio / (1 + ratio);
    const double after[] = {
        [ACTION_HALVE_REPAIR] = ratio / (2 + ratio), [ACTION_DUPLICATE] = down * down};
    /* A site that has closed has no forecast, and nothing to save. */
    for (Action action = 0; action <= ACTION_DUPLICATE && site->fit->forecast_failures.value > 0;
         action++) {
        Improvement improvement = improvement_new(result, action, site->fit->name);
        add_gain(result, &improvement, site, down - after[action]);
        g_array_append_val(all, improvement);
    }
}

static void propose_for_causes(const Result *result, GArray *all) {
    g_autoptr(GHashTable) places = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        const Reliability *reliability = &site->fit->reliability;
        const double share = reliability->service_hours / result_window_hours(result);
        /* The stake already allows for the time in which the site is cut off. */
        const double hours = result->service != NULL
                                 ? site->own.uptime_hours + site->own.downtime_hours
                                 : reliability->exposure_hours;
        for (guint k = 0; k < site->downtime->len; k++) {
            const Downtime *piece = score_piece(site, k);
            if (piece->cause[0] == '\0' || piece->is_symptom) {
                continue;
            }
            guint *place = g_hash_table_lookup(places, piece->cause);
            if (place == NULL) {
                place = g_memdup2(&all->len, sizeof all->len);
                g_hash_table_insert(places, (gpointer)piece->cause, place);
                const Improvement fresh =
                    improvement_new(result, ACTION_REMOVE_CAUSE, piece->cause);
                g_array_append_val(all, fresh);
            }
            add_gain(result, &g_array_index(all, Improvement, *place), site,
                     share * to_hours(span_length(piece->span) - piece->shared) / hours);
        }
    }
}

static int compare_largest_first(gconstpointer left, gconstpointer right) {
    const double a = ((const Improvement *)left)->saving;
    const double b = ((const Improvement *)right)->saving;
    return (a < b) - (a > b);
}

void improvements_rank(Result *result) {
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Improvement));
    for (guint i = 0; i < result->sites->len; i++) {
        propose_for_site(result, result_site(result, i), all);
    }
    propose_for_causes(result, all);
    const int lead = result->summary.lead_metric;
    for (guint i = 0; i < all->len; i++) {
        Improvement *improvement = &g_array_index(all, Improvement, i);
        improvement->saving =
            fmax(0, lead >= 0 ? improvement->saved[lead] : improvement->downtime_saved);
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
