#include "fit/outages/history.h"
#include "tests/check.h"

enum { SECONDS = 400, MOST_TICKETS = 12 };

/* What each second of the timeline holds. Nothing here joins or sorts spans. */
typedef struct {
    bool is_down[SECONDS];
    bool is_planned[SECONDS];
    bool has_blip[SECONDS]; /* a ticket of no length */
    bool opens_ticket[SECONDS];
} Marks;

static void mark(bool *seconds, Span span) {
    for (Instant time = span.start; time < span.end; time++) {
        seconds[time] = true;
    }
}

typedef struct {
    bool is_begun;
    Instant start;
    Instant end;
    bool is_open;
    bool has_unplanned_part;
    Seconds downtime;
} SlowOutage;

static void close_outage(SlowOutage *outage, HistoryRules rules, Totals *totals) {
    const bool is_failure = outage->has_unplanned_part && span_holds(rules.window, outage->start) &&
                            span_holds(rules.service, outage->start);
    totals->failures += is_failure;
    totals->repairs += (is_failure || outage->downtime > 0) && !outage->is_open &&
                       outage->end > rules.window.start && outage->end <= rules.window.end;
    totals->downtime += outage->downtime;
    *outage = (SlowOutage){0};
}

static Totals count_slowly(const Marks *marks, HistoryRules rules) {
    Totals totals = {0};
    SlowOutage outage = {0};
    for (Instant time = 0; time < SECONDS; time++) {
        const bool counts = span_holds(rules.window, time) && span_holds(rules.service, time);
        totals.service += counts;
        totals.planned += counts && marks->is_planned[time];
        if (!marks->is_down[time] && !marks->has_blip[time]) {
            continue;
        }
        if (outage.is_begun && time - outage.end > rules.merge_gap) {
            close_outage(&outage, rules, &totals);
        }
        outage.start = outage.is_begun ? outage.start : time;
        outage.is_begun = true;
        outage.end = time + marks->is_down[time];
        outage.is_open |= marks->opens_ticket[time];
        outage.has_unplanned_part |= !marks->is_planned[time];
        outage.downtime += marks->is_down[time] && counts && !marks->is_planned[time];
    }
    close_outage(&outage, rules, &totals);
    return totals;
}

static Span random_span(GRand *random, Instant start) {
    const int longest = g_rand_boolean(random) ? 4 : 60;
    return (Span){start, start + g_rand_int_range(random, 0, longest)};
}

static Ticket random_ticket(GRand *random, Instant start, Span window, Marks *marks) {
    Ticket ticket = {.span = random_span(random, start),
                     .cause = "",
                     .is_planned = g_rand_int_range(random, 0, 5) == 0};
    const bool is_open = g_rand_int_range(random, 0, 15) == 0;
    const Span span = {start, is_open ? MAX(start, window.end) : ticket.span.end};
    mark(ticket.is_planned ? marks->is_planned : marks->is_down, span);
    marks->has_blip[start] |= !ticket.is_planned && span.end == start;
    marks->opens_ticket[start] |= !ticket.is_planned && is_open;
    ticket.span.end = is_open ? INSTANT_FOREVER : ticket.span.end;
    return ticket;
}

TEST(random_tickets_agree_with_a_count_of_seconds) {
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int round = 0; round < 20000; round++) {
        HistoryRules rules = {.service = SPAN_ALL, .merge_gap = g_rand_int_range(random, 0, 8)};
        rules.window.start = g_rand_int_range(random, 0, 100);
        rules.window.end = g_rand_int_range(random, 101, 300);
        if (g_rand_boolean(random)) {
            rules.service.start = g_rand_int_range(random, 0, 150);
            rules.service.end = g_rand_int_range(random, 150, 350);
        }
        Marks marks = {.is_down = {false}};
        Ticket tickets[MOST_TICKETS];
        const int count = g_rand_int_range(random, 0, MOST_TICKETS + 1);
        for (int i = 0, start = 0; i < count; i++) {
            start += g_rand_int_range(random, 0, 320 / count);
            tickets[i] = random_ticket(random, start, rules.window, &marks);
        }
        g_autoptr(SpanSet) maintenance = span_set_new();
        for (int i = g_rand_int_range(random, 0, 4); i > 0; i--) {
            const Span window = random_span(random, g_rand_int_range(random, 0, 320));
            span_set_add(maintenance, window);
            mark(marks.is_planned, window);
        }
        g_auto(History) history = history_build(tickets, (size_t)count, maintenance, rules);
        const Totals fast = history_totals(&history);
        const Totals slow = count_slowly(&marks, rules);
        assert_memory_equal(&fast, &slow, sizeof fast);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_tickets_agree_with_a_count_of_seconds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
