#include "report/score/contract.h"

#include "core/repeat.h"
#include "core/service_hours.h"
#include "db/contract.h"
#include "report/score/site_account.h"

static void list_months(const Result *result) {
    const Span window = result->summary.window;
    for (WallTime first = month_start(zone_wall(result->zone, window.start), 0);;
         first = month_start(first, 1)) {
        const Span whole = {zone_resolve(result->zone, first).earlier,
                            zone_resolve(result->zone, month_start(first, 1)).earlier};
        Month month = {span_clip(whole, window),
                       .is_partial = whole.start < window.start || whole.end > window.end};
        const Date date = date_of_wall(first);
        g_snprintf(month.name, sizeof month.name, "%04d-%02d", date.year, date.month);
        g_array_append_val(result->contract.months, month);
        if (whole.end >= window.end) {
            return;
        }
    }
}

/* One for each site. Only a site list that an earlier release loaded can hold bad hours. */
static const Schedule **find_schedules(Result *result, Schedules *schedules) {
    const Schedule **of_sites = g_new(const Schedule *, result->sites->len);
    guint column = 0;
    const bool has_column = g_ptr_array_find_with_equal_func(
        result->group_names, SERVICE_HOURS_COLUMN, g_str_equal, &column);
    Tally unreadable = {0};
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        const char *own = has_column ? site->groups[column] : NULL;
        of_sites[i] = schedules_find(schedules, own);
        result->contract.sites_with_own_hours += own != NULL && of_sites[i] != NULL;
        if (of_sites[i] == NULL) {
            tally_add(&unreadable, site->fit->name);
            of_sites[i] = schedules_find(schedules, NULL);
        }
    }
    if (unreadable.count > 0) {
        g_autofree char *sites = tally_describe(&unreadable, "site", "sites");
        notices_add(result->warnings, SEVERITY_WARNING, "bad_service_hours",
                    "The site list's service hours are not used for %s, because they are "
                    "not " SERVICE_HOURS_FORM ".",
                    sites);
    }
    return of_sites;
}

static void add_rule(const Result *result, bool is_in_force, RuleKind kind, const char *name) {
    const ContractRule rule = {kind, name};
    g_array_append_vals(result->contract.rules, &rule, is_in_force ? 1 : 0);
}

static bool list_rules(Db *db, const Result *result, const Schedules *schedules, GError **error) {
    const ContractTerms *terms = &result->settings->terms;
    g_autoptr(GPtrArray) excuses = g_ptr_array_new();
    const bool ok = db_excuses_read(db, excuses, result->texts, error);
    add_rule(result, terms->service_hours != NULL || result->contract.sites_with_own_hours > 0,
             RULE_SERVICE_HOURS, "service-hours");
    add_rule(result, schedules_have_holidays(schedules), RULE_HOLIDAY, "holiday");
    for (guint i = 0; i < excuses->len; i++) {
        add_rule(result, true, RULE_EXCUSE, g_ptr_array_index(excuses, i));
    }
    add_rule(result, terms->min_outage > 0, RULE_MIN_OUTAGE, "min-outage");
    return ok;
}

static void open_accounts(const Contract *contract, Score *scores, guint count) {
    for (guint i = 0; i < count; i++) {
        const bool has_months = !scope_is_of_tickets(scores[i].fit->kind);
        scores[i].sla.months = g_new0(Account, has_months ? contract->months->len : 0);
        scores[i].sla.uncounted = g_new0(double, contract->rules->len);
    }
}

static void add_site(const Contract *contract, Sla *sum, const Sla *site) {
    account_add(&sum->whole, &site->whole);
    for (guint month = 0; month < contract->months->len; month++) {
        account_add(&sum->months[month], &site->months[month]);
    }
    for (guint rule = 0; rule < contract->rules->len; rule++) {
        sum->uncounted[rule] += site->uncounted[rule];
    }
}

static bool settle_sites(Db *db, Result *result, const SpanSet *common,
                         const Schedule *const *schedules, GError **error) {
    g_autoptr(Scopes) scopes = scopes_new(result);
    g_autoptr(SpanSet) unexposed = span_set_new();
    g_autoptr(GArray) divided = g_array_new(FALSE, FALSE, sizeof(ContractPiece));
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        if (!db_unexposed_read(db, site->fit->site, unexposed, error) ||
            !db_contract_downtime_read(db, site->fit->site, divided, result->texts, error)) {
            return false;
        }
        site_account_settle(
            &(SiteBooks){result, scopes, common, i, schedules[i], unexposed, divided});
        const GPtrArray *sums = scopes_of_site(scopes, site);
        for (guint k = 0; k < sums->len; k++) {
            add_site(&result->contract, &((Score *)g_ptr_array_index(sums, k))->sla, &site->sla);
        }
    }
    return true;
}

bool contract_score(Db *db, Result *result, GError **error) {
    list_months(result);
    g_autoptr(SpanSet) common = span_set_new();
    if (!db_unexposed_read(db, ALL_SITES, common, error)) {
        return false;
    }
    g_autoptr(Schedules) schedules = schedules_new(result, common);
    g_autofree const Schedule **of_sites = find_schedules(result, schedules);
    if (!list_rules(db, result, schedules, error)) {
        return false;
    }
    Score *breakdowns = (Score *)result->breakdowns->data;
    open_accounts(&result->contract, &result->network, 1);
    open_accounts(&result->contract, (Score *)result->sites->data, result->sites->len);
    open_accounts(&result->contract, breakdowns, result->breakdowns->len);
    const bool ok = settle_sites(db, result, common, of_sites, error);
    for (guint i = 0; i < result->breakdowns->len; i++) {
        if (scope_is_of_tickets(breakdowns[i].fit->kind)) {
            breakdowns[i].sla.whole.exposure = result->network.sla.whole.exposure;
            breakdowns[i].sla.whole.is_known = result->network.sla.whole.is_known;
        }
    }
    return ok;
}
