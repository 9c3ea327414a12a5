#include "report/score/site_account.h"

#include "db/contract.h"

/* An outage while its pieces are being entered. */
typedef struct {
    const SiteBooks *books;
    Sla *sla;
    bool is_short;
    double counted;
    double *uncounted; /* by rule */
} Entry;

/* The place of the month that holds `time`, or of the nearest one. */
static guint find_month(const Contract *contract, Instant time) {
    const Seconds since = MAX(0, time - contract_month(contract, 0)->span.start);
    guint month = (guint)MIN(since / (32 * DAY), contract->months->len - 1);
    while (month + 1 < contract->months->len && time >= contract_month(contract, month)->span.end) {
        month++;
    }
    return month;
}

static void enter_exposure(const SiteBooks *books, Sla *sla) {
    const Contract *contract = &books->result->contract;
    g_autoptr(SpanSet) own = span_set_new();
    for (guint i = 0; i < books->unexposed->len; i++) {
        span_set_cut(books->common, span_set_at(books->unexposed, i), own);
    }
    for (guint month = 0; month < contract->months->len; month++) {
        const Span span = contract_month(contract, month)->span;
        Account *account = &sla->months[month];
        account->is_known = result_is_scored(books->result);
        account->exposure = books->schedule->months[month];
        for (guint i = span_set_first_after(own, span.start);
             i < own->len && span_set_at(own, i).start < span.end; i++) {
            account->exposure -=
                schedule_service_within(books->schedule, span_clip(span_set_at(own, i), span));
        }
    }
}

static void deduct(const Entry *entry, const GPtrArray *scopes, ContractRule rule, double seconds) {
    const Contract *contract = &entry->books->result->contract;
    for (guint i = 0; seconds > 0 && i < contract->rules->len; i++) {
        const ContractRule *known = contract_rule(contract, i);
        if (known->kind == rule.kind && (rule.kind != RULE_EXCUSE || known->name == rule.name)) {
            entry->uncounted[i] += seconds;
            for (guint k = 0; k < scopes->len; k++) {
                ((Score *)g_ptr_array_index(scopes, k))->sla.uncounted[i] += seconds;
            }
        }
    }
}

static void enter_piece(Entry *entry, const Downtime *piece, const char *excuse) {
    const Result *result = entry->books->result;
    const Schedule *schedule = entry->books->schedule;
    const GPtrArray *scopes = scopes_of_piece(entry->books->scopes, piece);
    const bool counts = excuse[0] == '\0' && !entry->is_short;
    const guint last = find_month(&result->contract, piece->span.end - 1);
    for (guint month = find_month(&result->contract, piece->span.start); month <= last; month++) {
        const Span span = span_clip(piece->span, contract_month(&result->contract, month)->span);
        const double whole = piece->depth * (double)span_length(span);
        const double in_hours = piece->depth * (double)schedule_hours_within(schedule, span);
        const double served = piece->depth * (double)schedule_service_within(schedule, span);
        const Account part = {.downtime = counts ? served : 0,
                              .excused = counts ? 0 : served,
                              .outside = whole - served};
        account_add(&entry->sla->months[month], &part);
        for (guint k = 0; k < scopes->len; k++) {
            account_add(&((Score *)g_ptr_array_index(scopes, k))->sla.whole, &part);
        }
        entry->counted += part.downtime;
        deduct(entry, scopes, (ContractRule){.kind = RULE_SERVICE_HOURS}, whole - in_hours);
        deduct(entry, scopes, (ContractRule){.kind = RULE_HOLIDAY}, in_hours - served);
        deduct(entry, scopes,
               (ContractRule){excuse[0] != '\0' ? RULE_EXCUSE : RULE_MIN_OUTAGE, excuse},
               part.excused);
    }
    const Span on_last_day = span_clip(piece->span, result->last_day.span);
    if (counts && span_length(on_last_day) > 0) {
        entry->sla->last_day +=
            piece->depth * (double)schedule_service_within(schedule, on_last_day);
    }
}

/* Enters the outage as the fit divided it, if it did. Returns the first piece of the next such. */
static guint enter_divided(Entry *entry, const SiteOutage *outage, guint next) {
    const GArray *divided = entry->books->divided;
    for (; next < divided->len; next++) {
        const ContractPiece *piece = &g_array_index(divided, ContractPiece, next);
        if (piece->downtime.outage_start != outage->span.start) {
            break;
        }
        enter_piece(entry, &piece->downtime, piece->excuse);
    }
    return next;
}

static void keep_deductions(const Entry *entry, guint outage) {
    const Contract *contract = &entry->books->result->contract;
    for (guint rule = 0; rule < contract->rules->len; rule++) {
        const Deduction deduction = {entry->books->site, outage, rule,
                                     entry->uncounted[rule] / HOUR};
        g_array_append_vals(contract->deductions, &deduction, deduction.hours > 0 ? 1 : 0);
        entry->sla->uncounted[rule] += entry->uncounted[rule];
        entry->uncounted[rule] = 0;
    }
}

void site_account_settle(const SiteBooks *books) {
    const Contract *contract = &books->result->contract;
    Score *site = &g_array_index(books->result->sites, Score, books->site);
    g_autofree double *uncounted = g_new0(double, contract->rules->len + 1);
    enter_exposure(books, &site->sla);
    for (guint i = 0, next = 0; i < site->outage_count; i++) {
        const SiteOutage *outage = &site->outages[i];
        const Span span = outage->span;
        Entry entry = {books, &site->sla,
                       span_length(span) < books->result->settings->terms.min_outage, 0, uncounted};
        const guint first = next;
        next = enter_divided(&entry, outage, first);
        for (guint k = outage->first_piece; next == first && k < outage->end_piece; k++) {
            enter_piece(&entry, score_piece(site, k), "");
        }
        keep_deductions(&entry, i);
        /* An outage of no length, or of an unknown one, is judged by the moment at its start. */
        const bool counts =
            entry.counted > 0 ||
            (outage->downtime_hours == 0 && next == first && !entry.is_short &&
             schedule_service_within(books->schedule, (Span){span.start, span.start + 1}) > 0);
        site->sla.months[find_month(contract, span.start)].failures += outage->is_failure && counts;
    }
    for (guint month = 0; month < contract->months->len; month++) {
        account_add(&site->sla.whole, &site->sla.months[month]);
    }
}
