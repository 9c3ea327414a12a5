#include "report/score/targets.h"

#include "core/number.h"
#include "report/score/scopes.h"

#include <string.h>

static void set_money(const Result *result, Score *score) {
    score->money = NAN;
    for (guint i = 0; i < result->metrics->len; i++) {
        add_known(&score->money, result->prices[i] * score->metrics[i].lost);
    }
}

static void find_prices(Result *result) {
    result->prices = result_new_unknowns(result);
    const GArray *prices = result->settings->prices;
    for (guint i = 0; prices != NULL && i < prices->len; i++) {
        const Price *price = &g_array_index(prices, Price, i);
        const int metric = metrics_find(result->metrics, price->metric);
        if (metric >= 0) {
            result->prices[metric] = price->amount;
        } else {
            notices_add(result->warnings, SEVERITY_WARNING, "price_unused",
                        "There is no metric %s, so its --price is not used.", price->metric);
        }
    }
}

/* A spreadsheet keeps 99.9% as 0.999, and no site aims at under 1%. */
static bool parse_target(const char *text, double *target) {
    g_autofree char *digits = g_strstrip(g_strndup(text, strcspn(text, "%")));
    double value = 0;
    g_strdelimit(digits, ",", '.');
    if (!number_parse(digits, DECIMAL_POINT, &value) || value < 0 || value > 100) {
        return false;
    }
    *target = value <= 1 && strchr(text, '%') == NULL ? value : value / 100;
    return true;
}

/* A group has the target that all its sites have, and else the network's. */
static void set_group_targets(Result *result) {
    g_autoptr(Scopes) scopes = scopes_new(result);
    g_autoptr(GHashTable) begun = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        const GPtrArray *groups = scopes_of_site(scopes, site);
        for (guint k = 0; k < groups->len; k++) {
            Score *group = g_ptr_array_index(groups, k);
            const bool is_shared = g_hash_table_add(begun, group) || group->target == site->target;
            group->target = is_shared ? site->target : NAN;
        }
    }
    for (guint i = 0; i < result->breakdowns->len; i++) {
        Score *part = &g_array_index(result->breakdowns, Score, i);
        if (part->fit->kind == SCOPE_GROUP && isnan(part->target)) {
            part->target = result->settings->target;
        }
    }
}

void targets_apply(Result *result) {
    find_prices(result);
    Tally unreadable = {0};
    for (guint i = 0; i < result->sites->len; i++) {
        Score *site = &g_array_index(result->sites, Score, i);
        site->target = result->settings->target;
        if (site->target_text != NULL && !parse_target(site->target_text, &site->target)) {
            tally_add(&unreadable, site->fit->name);
        }
        set_money(result, site);
    }
    for (guint i = 0; i < result->breakdowns->len; i++) {
        Score *part = &g_array_index(result->breakdowns, Score, i);
        part->target = NAN;
        set_money(result, part);
    }
    set_group_targets(result);
    result->network.target = result->settings->target;
    set_money(result, &result->network);
    if (unreadable.count > 0) {
        g_autofree char *sites = tally_describe(&unreadable, "site", "sites");
        notices_add(result->warnings, SEVERITY_WARNING, "bad_target",
                    "The site list's target is no percentage for %s, so it is not used.", sites);
    }
}
