#include "report/result/contract.h"

/* A site that is exactly on target must not miss it through rounding. */
#define SLACK_HOURS 1e-7

void account_add(Account *sum, const Account *part) {
    sum->exposure += part->exposure;
    sum->downtime += part->downtime;
    sum->excused += part->excused;
    sum->outside += part->outside;
    sum->failures += part->failures;
    sum->is_known |= part->is_known;
}

double account_availability(const Account *account) {
    const double exposure = (double)account->exposure;
    return account->is_known && exposure > 0 ? fmax(0, exposure - account->downtime) / exposure
                                             : NAN;
}

double account_budget_hours(const Account *account, double target) {
    const double budget = (1 - target) * to_hours(account->exposure) - account->downtime / HOUR;
    if (isnan(account_availability(account))) {
        return NAN;
    }
    return fabs(budget) < SLACK_HOURS ? 0 : budget;
}

Contract contract_new(void) {
    return (Contract){g_array_new(FALSE, FALSE, sizeof(ContractRule)),
                      g_array_new(FALSE, FALSE, sizeof(Month)),
                      g_array_new(FALSE, FALSE, sizeof(Deduction)), .indices = {NAN, NAN, NAN}};
}

void contract_clear(Contract *contract) {
    g_array_unref(contract->rules);
    g_array_unref(contract->months);
    g_array_unref(contract->deductions);
}
