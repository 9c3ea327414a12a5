#include "report/sheets/contract_sheets.h"

#include "report/wording/contract.h"
#include "report/wording/wording.h"

enum { MOST_SITES_NAMED = 100 };

void book_add_incidents(Book *book, const Result *result) {
    Sheet sheet = sheet_add(book, "Incidents");
    sheet_put_key(&sheet, "start", result->summary.timezone, TIME_WIDTH);
    sheet_put_header(&sheet, "End (empty: open)", TIME_WIDTH);
    sheet_put_header(&sheet, "Root", NAME_WIDTH);
    sheet_put_header(&sheet, "Site count", FIGURE_WIDTH);
    sheet_put_header(&sheet, "Downtime (h)", FIGURE_WIDTH);
    sheet_put_lost_headers(&sheet, result->metrics);
    const bool has_cut_off = result->story.parts[TOLL_CUT_OFF].hours > 0;
    if (has_cut_off) {
        sheet_put_header(&sheet, "Also cut off, with no ticket (h)", NAME_WIDTH);
    }
    if (has_cut_off && result_lead(result) != NULL) {
        g_autofree char *title = wording_cost_title(result);
        g_autofree char *header = g_strconcat(title, " while cut off", NULL);
        sheet_put_header(&sheet, header, NAME_WIDTH);
    }
    sheet_put_header(&sheet, "Cause", NAME_WIDTH);
    sheet_put_header(&sheet, "Sites", NAME_WIDTH);
    sheet_put_header(&sheet, "Tickets", NAME_WIDTH);
    sheet_end_row(&sheet);
    for (guint i = 0; i < result->incidents.costliest->len; i++) {
        const Incident *incident = incident_at(&result->incidents, i);
        g_autofree char *sites = wording_incident_sites(incident, MOST_SITES_NAMED);
        sheet_put_time(&sheet, result->zone, incident->span.start);
        sheet_put_time(&sheet, result->zone, incident->span.end);
        sheet_put_text(&sheet, incident->root != NULL ? incident->root : "");
        sheet_put_number(&sheet, CELL_COUNT, incident->sites->len);
        sheet_put_number(&sheet, CELL_NUMBER, incident->downtime_hours);
        for (guint k = 0; k < result->metrics->len; k++) {
            sheet_put_number(&sheet, CELL_NUMBER, incident->lost[k]);
        }
        if (has_cut_off) {
            sheet_put_number(&sheet, CELL_NUMBER, incident->cut_off.hours);
        }
        if (has_cut_off && result_lead(result) != NULL) {
            sheet_put_number(&sheet, CELL_NUMBER, incident->cut_off.cost);
        }
        sheet_put_text(&sheet, incident->cause);
        sheet_put_text(&sheet, sites);
        sheet_put_text(&sheet, incident->ticket_ids);
        sheet_end_row(&sheet);
    }
    sheet_make_table(&sheet);
}

static Sheet begin_parties(Book *book, const char *name) {
    Sheet sheet = sheet_add(book, name);
    sheet_put_header(&sheet, "Name", NAME_WIDTH);
    sheet_put_header(&sheet, "Kind", FIGURE_WIDTH);
    sheet_put_header(&sheet, "Target", FIGURE_WIDTH);
    return sheet;
}

static void put_party(Sheet *sheet, const Score *score) {
    const Figures *fit = score->fit;
    sheet_put_text(sheet, fit->kind == SCOPE_NETWORK ? "All sites" : fit->name);
    sheet_put_text(sheet, fit->kind == SCOPE_GROUP ? fit->column : SCOPE_NAMES[fit->kind]);
    sheet_put_number(sheet, CELL_SHARE, score->target);
}

void book_add_contract(Book *book, const Result *result) {
    static const char *const NET_HEADERS[] = {"Net downtime (h)", "Service time (h)",
                                              "Net availability", "Budget left (h)", "Met"};
    const Contract *contract = &result->contract;
    Sheet sheet = begin_parties(book, "Contract");
    sheet_put_header(&sheet, "Gross availability", FIGURE_WIDTH);
    sheet_put_header(&sheet, "Gross downtime (h)", FIGURE_WIDTH);
    for (guint i = 0; i < contract->rules->len; i++) {
        g_autofree char *rule = wording_rule(result, contract_rule(contract, i));
        g_autofree char *header = g_strconcat(rule, " (h)", NULL);
        sheet_put_header(&sheet, header, NAME_WIDTH);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(NET_HEADERS); i++) {
        sheet_put_header(&sheet, NET_HEADERS[i], FIGURE_WIDTH);
    }
    sheet_end_row(&sheet);
    g_autoptr(GPtrArray) parties = result_parties(result);
    for (guint i = 0; i < parties->len; i++) {
        const Score *score = g_ptr_array_index(parties, i);
        const Account *account = &score->sla.whole;
        const double budget = score_budget_hours(score);
        const char *verdict = budget >= 0 ? "yes" : "no";
        put_party(&sheet, score);
        sheet_put_number(&sheet, CELL_SHARE, score->fit->reliability.availability);
        sheet_put_number(&sheet, CELL_NUMBER, score->fit->reliability.downtime_hours);
        for (guint k = 0; k < contract->rules->len; k++) {
            sheet_put_number(&sheet, CELL_NUMBER, score->sla.uncounted[k] / HOUR);
        }
        sheet_put_number(&sheet, CELL_NUMBER, account->downtime / HOUR);
        sheet_put_number(&sheet, CELL_NUMBER, to_hours(account->exposure));
        sheet_put_number(&sheet, CELL_SHARE, account_availability(account));
        sheet_put_number(&sheet, CELL_NUMBER, budget);
        sheet_put_text(&sheet, isnan(budget) ? "" : verdict);
        sheet_end_row(&sheet);
    }
    sheet_make_table(&sheet);
}

void book_add_months(Book *book, const Result *result) {
    const Contract *contract = &result->contract;
    Sheet sheet = begin_parties(book, "Months");
    sheet_put_header(&sheet, "Months missed", FIGURE_WIDTH);
    for (guint i = 0; i < contract->months->len; i++) {
        const Month *month = contract_month(contract, i);
        sheet_put_key(&sheet, month->name, month->is_partial ? "part" : NULL, FIGURE_WIDTH);
    }
    sheet_end_row(&sheet);
    g_autoptr(GPtrArray) parties = result_parties(result);
    for (guint i = 0; i < parties->len; i++) {
        const Score *score = g_ptr_array_index(parties, i);
        const double missed = score_months_missed(score, contract);
        put_party(&sheet, score);
        sheet_put_number(&sheet, CELL_COUNT, isnan(score_budget_hours(score)) ? NAN : missed);
        for (guint k = 0; k < contract->months->len; k++) {
            sheet_put_number(&sheet, CELL_SHARE, account_availability(&score->sla.months[k]));
        }
        sheet_end_row(&sheet);
    }
    sheet_make_table(&sheet);
}
