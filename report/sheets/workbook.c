#include "core/number.h"
#include "report/format/phrases.h"
#include "report/renderers.h"
#include "report/sheets/contract_sheets.h"
#include "report/wording/story.h"

static void put_scores(Sheet *sheet, const Result *result, const Score *scores, guint count) {
    for (guint i = 0; i < count; i++) {
        g_autoptr(GArray) row = score_cells(result, &scores[i]);
        const Cell *cells = (const Cell *)row->data;
        if (i == 0) {
            for (guint k = 0; k < row->len; k++) {
                sheet_put_key(sheet, cells[k].key, cells[k].unit,
                              k == 0 ? NAME_WIDTH : FIGURE_WIDTH);
            }
            sheet_end_row(sheet);
        }
        for (guint k = 0; k < row->len; k++) {
            if (cells[k].type == CELL_TEXT) {
                sheet_put_text(sheet, cells[k].text == scores[i].fit->name
                                          ? phrase_label(cells[k].text)
                                          : cells[k].text);
            } else {
                sheet_put_number(sheet, cells[k].type, cells[k].number);
            }
        }
        sheet_end_row(sheet);
    }
    sheet_make_table(sheet);
}

static void put_figure(Sheet *sheet, const char *label, CellType type, double now, double before,
                       const char *unit) {
    sheet_put_text(sheet, label);
    sheet_put_number(sheet, type, now);
    sheet_put_number(sheet, type, before);
    sheet_put_text(sheet, unit);
    sheet_end_row(sheet);
}

static void put_figures(Sheet *sheet, const Result *result) {
    const Reliability *now = &result->network.fit->reliability;
    const Headline *before = &result->previous;
    const double known = headline_exists(before) ? 1 : NAN;
    put_figure(sheet, "Sites", CELL_COUNT, result->sites->len, NAN, "");
    put_figure(sheet, "Availability", CELL_SHARE, now->availability,
               known * headline_availability(before), "");
    if (result_has_terms(result)) {
        put_figure(sheet, "Availability under the contract", CELL_SHARE,
                   account_availability(&result->network.sla.whole), NAN, "");
    }
    if (!isnan(result->network.target)) {
        put_figure(sheet, "Target", CELL_SHARE, result->network.target, NAN, "");
        put_figure(sheet, "Downtime budget left", CELL_NUMBER, score_budget_hours(&result->network),
                   NAN, "h");
    }
    put_figure(sheet, "Failures", CELL_COUNT, (double)now->failures,
               known * (double)before->failures, "");
    put_figure(sheet, "Downtime", CELL_NUMBER, now->downtime_hours, known * before->downtime_hours,
               "h");
    if (result_has_depths(result) || before->downtime_hours < before->impaired_hours) {
        put_figure(sheet, "Wholly or partly down", CELL_NUMBER, now->impaired_hours,
                   known * before->impaired_hours, "h");
        put_figure(sheet, "Mean depth", CELL_SHARE, reliability_mean_depth(now),
                   before->downtime_hours / before->impaired_hours, "");
    }
    put_figure(sheet, "MTBF", CELL_NUMBER, now->mtbf_hours, headline_mtbf(before), "h");
    put_figure(sheet, "MTTR", CELL_NUMBER, now->mttr_hours, headline_mttr(before), "h");
    for (guint i = 0; i < result->metrics->len; i++) {
        const Metric *metric = metrics_at(result->metrics, i);
        g_autofree char *loss = g_strconcat(metric->name, " loss", NULL);
        g_autofree char *lost = g_strconcat(metric->name, " lost", NULL);
        g_autofree char *rate_unit = phrase_rate_unit(metric);
        g_autofree char *amount_unit = phrase_amount_unit(metric);
        put_figure(sheet, loss, CELL_NUMBER, result->network.metrics[i].loss,
                   before->metrics[i].loss, rate_unit);
        put_figure(sheet, lost, CELL_NUMBER, result->network.metrics[i].lost,
                   before->metrics[i].lost, amount_unit);
    }
    const Indices *indices = &result->contract.indices;
    if (!isnan(indices->saifi)) {
        put_figure(sheet, "SAIFI", CELL_NUMBER, indices->saifi, NAN, "per user");
        put_figure(sheet, "SAIDI", CELL_NUMBER, indices->saidi_minutes, NAN, "min per user");
        put_figure(sheet, "CAIDI", CELL_NUMBER, indices->caidi_minutes, NAN, "min");
    }
    if (!isnan(result->network.money)) {
        put_figure(sheet, "Cost", CELL_NUMBER, result->network.money,
                   result_headline_money(result, before), result->settings->currency);
    }
}

static void put_toll(Sheet *sheet, const Result *result, const char *name, Toll toll) {
    const Metric *lead = result_lead(result);
    g_autofree char *downtime = g_strconcat("Downtime ", name, NULL);
    put_figure(sheet, downtime, CELL_NUMBER, toll.hours, NAN, "h");
    if (lead != NULL) {
        g_autofree char *lost = g_strconcat(lead->name, " lost ", name, NULL);
        g_autofree char *unit = phrase_amount_unit(lead);
        put_figure(sheet, lost, CELL_NUMBER, toll.cost, NAN, unit);
    }
}

static void put_parts(Sheet *sheet, const Result *result) {
    for (TollPart part = 0; part < TOLL_COUNT; part++) {
        if (story_knows(result, part)) {
            put_toll(sheet, result, story_part(part), result->story.parts[part]);
        }
    }
    put_toll(sheet, result, "in all", result->story.whole);
}

static void put_line(Sheet *sheet, const char *text) {
    sheet_put_text(sheet, text);
    sheet_end_row(sheet);
}

static void add_summary(Book *book, const Result *result) {
    Sheet sheet = sheet_add(book, "Summary");
    sheet_put_header(&sheet, result->settings->title, 48);
    sheet_put_header(&sheet, "This period", 20);
    sheet_put_header(&sheet, "Previous period", 20);
    sheet_put_header(&sheet, "Unit", 20);
    sheet_end_row(&sheet);
    const Span before = headline_exists(&result->previous)
                            ? result->previous.window
                            : (Span){INSTANT_FOREVER, INSTANT_FOREVER};
    for (int is_end = 0; is_end < 2; is_end++) {
        sheet_put_text(&sheet, is_end ? "Until" : "From");
        sheet_put_time(&sheet, result->zone,
                       is_end ? result->summary.window.end : result->summary.window.start);
        sheet_put_time(&sheet, result->zone, is_end ? before.end : before.start);
        put_line(&sheet, result->summary.timezone);
    }
    put_figures(&sheet, result);
    if (story_has_parts(result)) {
        put_parts(&sheet, result);
    }
    sheet_make_table(&sheet);
    sheet_end_row(&sheet);
    g_autofree char *pointer = g_strdup_printf("The sheet Outages has the %s costliest of %s "
                                               "outages. For all, run: outscore export outages",
                                               number_count(result->costliest.outages->len).text,
                                               number_count(result->costliest.count).text);
    put_line(&sheet, pointer);
    for (guint i = 0; i < result->warnings->len; i++) {
        const Notice *warning = notices_at(result->warnings, i);
        g_autofree char *line = g_strconcat(
            warning->severity == SEVERITY_SERIOUS ? "SERIOUS: " : "", warning->message, NULL);
        put_line(&sheet, line);
    }
}

static void add_causes(Book *book, const Result *result) {
    Sheet sheet = sheet_add(book, "Causes");
    if (result->breakdowns->len > 0 && result_breakdown(result, 0)->fit->kind == SCOPE_CAUSE) {
        put_scores(&sheet, result, result_breakdown(result, 0), result_breakdown_end(result, 0));
    } else {
        put_line(&sheet, "No outage has a cause.");
    }
}

static void add_details(Book *book, const Result *result) {
    guint count = 0;
    const Score *first = NULL;
    for (guint i = 0; i < result->breakdowns->len; i++) {
        if (result_breakdown(result, i)->fit->kind == SCOPE_DETAIL && count++ == 0) {
            first = result_breakdown(result, i);
        }
    }
    if (first != NULL) {
        Sheet sheet = sheet_add(book, "Breakdowns");
        put_scores(&sheet, result, first, count);
    }
}

static void add_outages(Book *book, const Result *result) {
    Sheet sheet = sheet_add(book, "Outages");
    sheet_put_header(&sheet, "Site", NAME_WIDTH);
    sheet_put_key(&sheet, "start", result->summary.timezone, TIME_WIDTH);
    sheet_put_header(&sheet, "End (empty: open)", TIME_WIDTH);
    sheet_put_key(&sheet, "downtime", "h", FIGURE_WIDTH);
    if (result_has_depths(result)) {
        sheet_put_key(&sheet, "mean_depth", NULL, FIGURE_WIDTH);
    }
    sheet_put_lost_headers(&sheet, result->metrics);
    sheet_put_header(&sheet, "Cause", NAME_WIDTH);
    sheet_put_header(&sheet, "Severity", FIGURE_WIDTH);
    sheet_put_header(&sheet, "Tickets", NAME_WIDTH);
    sheet_end_row(&sheet);
    for (guint i = 0; i < result->costliest.outages->len; i++) {
        const ListedOutage *outage = outage_list_at(&result->costliest, i);
        sheet_put_text(&sheet, outage->site_name);
        sheet_put_time(&sheet, result->zone, outage->span.start);
        sheet_put_time(&sheet, result->zone, outage->span.end);
        sheet_put_number(&sheet, CELL_NUMBER, outage->downtime_hours);
        if (result_has_depths(result)) {
            sheet_put_number(&sheet, CELL_SHARE, outage->downtime_hours / outage->impaired_hours);
        }
        for (guint k = 0; k < result->metrics->len; k++) {
            sheet_put_number(&sheet, CELL_NUMBER, outage->lost[k]);
        }
        sheet_put_text(&sheet, outage->text.cause);
        sheet_put_text(&sheet, outage->text.severity);
        put_line(&sheet, outage->text.ticket_ids);
    }
    sheet_make_table(&sheet);
}

bool render_workbook(const Result *result, Output *output, GError **error) {
    Book book =
        book_open(output_draft_path(output), result->settings->title, result->summary.window.end);
    add_summary(&book, result);
    Sheet sites = sheet_add(&book, "Sites");
    put_scores(&sites, result, result_site(result, 0), result->sites->len);
    add_causes(&book, result);
    add_outages(&book, result);
    book_add_incidents(&book, result);
    book_add_contract(&book, result);
    book_add_months(&book, result);
    add_details(&book, result);
    return book_close(&book, error);
}
