#include "core/csv_writer.h"
#include "report/renderers.h"

static void put_month(CsvWriter *csv, const Score *score, const Month *month,
                      const Account *account) {
    const double budget = account_budget_hours(account, score->target);
    csv_put_text(csv, SCOPE_NAMES[score->fit->kind]);
    csv_put_text(csv, score->fit->column);
    csv_put_text(csv, score->fit->name);
    csv_put_text(csv, month->name);
    csv_put_flag(csv, month->is_partial);
    csv_put_number(csv, to_hours(account->exposure));
    csv_put_number(csv, account_gross_hours(account));
    csv_put_number(csv, account->outside / HOUR);
    csv_put_number(csv, account->excused / HOUR);
    csv_put_number(csv, account->downtime / HOUR);
    csv_put_count(csv, account->failures);
    csv_put_number(csv, account_availability(account));
    csv_put_number(csv, score->target);
    if (isnan(budget)) {
        csv_put_text(csv, "");
    } else {
        csv_put_flag(csv, budget >= 0);
    }
    csv_end_row(csv);
}

bool render_months_csv(const Result *result, Output *output, G_GNUC_UNUSED GError **error) {
    CsvWriter csv = {.output = output};
    csv_put_headers(&csv, "scope,column,name,month,partial,exposure_hours,gross_downtime_hours,"
                          "outside_hours,excused_hours,downtime_hours,failures,availability,"
                          "target,met");
    csv_end_row(&csv);
    g_autoptr(GPtrArray) parties = result_parties(result);
    for (guint i = 0; i < parties->len; i++) {
        const Score *score = g_ptr_array_index(parties, i);
        for (guint k = 0; k < result->contract.months->len; k++) {
            put_month(&csv, score, contract_month(&result->contract, k), &score->sla.months[k]);
        }
    }
    return true;
}

bool render_excused_csv(const Result *result, Output *output, G_GNUC_UNUSED GError **error) {
    const Contract *contract = &result->contract;
    CsvWriter csv = {.output = output};
    csv_put_headers(&csv, "site,start,end,gross_downtime_hours,rule,hours,cause,ticket_ids");
    csv_end_row(&csv);
    for (guint i = 0; i < contract->deductions->len; i++) {
        const Deduction *deduction = &g_array_index(contract->deductions, Deduction, i);
        const Score *site = result_site(result, deduction->site);
        const SiteOutage *outage = &site->outages[deduction->outage];
        csv_put_text(&csv, site->fit->name);
        csv_put_time(&csv, result->zone, outage->span.start, TIME_ISO);
        csv_put_time(&csv, result->zone, outage->span.end, TIME_ISO);
        csv_put_number(&csv, outage->downtime_hours);
        csv_put_text(&csv, contract_rule(contract, deduction->rule)->name);
        csv_put_number(&csv, deduction->hours);
        csv_put_text(&csv, outage->cause);
        csv_put_text(&csv, outage->ticket_ids);
        csv_end_row(&csv);
    }
    return true;
}
