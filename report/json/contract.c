#include "report/json/contract.h"

json_t *json_of_met(double budget_hours) {
    return isnan(budget_hours) ? json_null() : json_boolean(budget_hours >= 0);
}

static void put_account(json_t **object, const Account *account) {
    json_put(object, "exposure_hours", json_of_number(to_hours(account->exposure)));
    json_put(object, "downtime_hours", json_of_number(account->downtime / HOUR));
    json_put(object, "availability", json_of_number(account_availability(account)));
}

json_t *json_of_sla(const Result *result, const Score *score) {
    const Contract *contract = &result->contract;
    json_t *rules = json_object();
    for (guint i = 0; i < contract->rules->len; i++) {
        json_put(&rules, contract_rule(contract, i)->name,
                 json_of_number(score->sla.uncounted[i] / HOUR));
    }
    json_t *sla = json_object();
    put_account(&sla, &score->sla.whole);
    json_put(&sla, "excused_hours", json_of_number(score->sla.whole.excused / HOUR));
    json_put(&sla, "outside_hours", json_of_number(score->sla.whole.outside / HOUR));
    json_put(&sla, "hours_by_rule", rules);
    return sla;
}

json_t *json_of_months(const Result *result, const Score *score) {
    json_t *months = json_array();
    for (guint i = 0; i < result->contract.months->len; i++) {
        const Account *account = &score->sla.months[i];
        json_t *month = json_object();
        json_put(&month, "month", json_string(contract_month(&result->contract, i)->name));
        json_put(&month, "partial", json_boolean(contract_month(&result->contract, i)->is_partial));
        put_account(&month, account);
        json_put(&month, "failures", json_integer(account->failures));
        json_put(&month, "met", json_of_met(account_budget_hours(account, score->target)));
        json_push(&months, month);
    }
    return months;
}

json_t *json_of_indices(const Result *result) {
    const Indices *indices = &result->contract.indices;
    return isnan(indices->saifi)
               ? json_null()
               : json_pack("{s:o,s:o,s:o}", "saifi", json_of_number(indices->saifi),
                           "saidi_minutes", json_of_number(indices->saidi_minutes), "caidi_minutes",
                           json_of_number(indices->caidi_minutes));
}
