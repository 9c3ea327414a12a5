#include "fit/outages/history.h"
#include "tests/check.h"

enum { SECONDS = 400, MOST_TICKETS = 12, CELL_COUNT = 5, CAUSE_COUNT = 3, ROUNDS = 6000 };

/* The last cell has no traffic. The shares are exact in binary, so that ties are ties. */
static const char *const CELLS[CELL_COUNT] = {"", "a", "b", "c", "d"};
static const double SHARES[CELL_COUNT] = {NAN, 0.5, 0.375, 0.125, NAN};
static const char *const CAUSES[CAUSE_COUNT] = {"", "power", "link"};

/* The slow twin looks at every second on its own. Nothing in it joins or sorts spans. */
typedef struct {
    HistoryRules rules;
    Ticket rows[MOST_TICKETS];
    Span spans[MOST_TICKETS]; /* in which each counts */
    bool runs_on[MOST_TICKETS];
    int count;
    bool is_planned[SECONDS];
    bool is_paused[SECONDS];
    bool ends_stale[SECONDS];
} World;

static void mark(bool *seconds, Span span) {
    for (Instant time = span.start; time < span.end; time++) {
        seconds[time] = true;
    }
}

static bool is_fault(const Ticket *row) {
    return !row->is_planned && !row->is_paused && row->depth != 0;
}

static Instant find_stale_end(const World *world, const Ticket *open) {
    Instant last = INSTANT_DAWN;
    Instant first = INSTANT_FOREVER;
    for (Instant time = 0; time < SECONDS; time++) {
        for (int i = 0; i < world->count; i++) {
            const Ticket *row = &world->rows[i];
            if (!is_fault(row) || ticket_is_open(row) || time < row->span.start ||
                time > row->span.end || (open->cell != CELLS[0] && open->cell != row->cell)) {
                continue;
            }
            const Seconds gap = world->rules.merge_gap;
            if (time == row->span.start && time - last > gap && time - open->span.start > gap) {
                if (first != INSTANT_FOREVER) {
                    return first;
                }
                first = time;
            }
            last = MAX(last, row->span.end);
        }
    }
    return INSTANT_FOREVER;
}

static void settle_slowly(World *world) {
    for (int i = 0; i < world->count; i++) {
        const Ticket *row = &world->rows[i];
        Span span = row->span;
        if (ticket_is_open(row) && row->depth != 0) {
            span.end = find_stale_end(world, row);
            mark(world->ends_stale, (Span){span.end, MIN(span.end + 1, SECONDS)});
        }
        world->runs_on[i] = span.end == INSTANT_FOREVER;
        span.end = world->runs_on[i] ? MAX(span.start, world->rules.window.end) : span.end;
        world->spans[i] = span;
        if (!is_fault(row) && row->depth != 0) {
            mark(row->is_paused ? world->is_paused : world->is_planned, span);
        }
    }
}

/* `without` is a cause whose tickets are passed over, or NULL. */
static double depth_at(const World *world, Instant time, const char *without) {
    double deepest[CELL_COUNT] = {0};
    for (int i = 0; i < world->count; i++) {
        const Ticket *row = &world->rows[i];
        if (!is_fault(row) || !span_holds(world->spans[i], time) || row->cause == without) {
            continue;
        }
        int cell = 0;
        while (CELLS[cell] != row->cell) {
            cell++;
        }
        const double depth = isnan(row->depth) ? SHARES[cell] : row->depth;
        double *place = &deepest[isnan(depth) ? 0 : cell];
        *place = fmax(*place, isnan(depth) ? 1 : depth);
    }
    return fmax(deepest[0], fmin(1, deepest[1] + deepest[2] + deepest[3] + deepest[4]));
}

static bool is_excluded(const World *world, Instant time) {
    return world->is_planned[time] || world->is_paused[time];
}

static bool is_observed(const World *world, Instant time) {
    return span_holds(world->rules.window, time) && span_holds(world->rules.service, time);
}

static double counted_depth(const World *world, Instant time, const char *without) {
    const bool counts = is_observed(world, time) && !is_excluded(world, time);
    return counts ? depth_at(world, time, without) : 0;
}

typedef struct {
    bool is_begun;
    Instant start;
    Instant end;
    bool is_open;
    bool was_seen;
    bool is_impaired;
} SlowOutage;

static void close_outage(SlowOutage *outage, const World *world, Totals *totals) {
    const Span window = world->rules.window;
    const bool is_failure = outage->was_seen && is_observed(world, outage->start);
    totals->failures += is_failure;
    totals->repairs += (is_failure || outage->is_impaired) && !outage->is_open &&
                       outage->end > window.start && outage->end <= window.end;
    *outage = (SlowOutage){0};
}

static void take_tickets_starting(const World *world, Instant time, SlowOutage *outage,
                                  Totals *totals) {
    bool is_first = true;
    for (int i = 0; i < world->count; i++) {
        if (!is_fault(&world->rows[i]) || world->spans[i].start != time) {
            continue;
        }
        const bool is_apart = time - outage->end > world->rules.merge_gap ||
                              (is_first && world->ends_stale[time] && outage->end <= time);
        if (outage->is_begun && is_apart) {
            close_outage(outage, world, totals);
        }
        outage->start = outage->is_begun ? outage->start : time;
        outage->is_begun = true;
        outage->end = MAX(outage->end, world->spans[i].end);
        outage->is_open |= world->runs_on[i];
        outage->was_seen |= !is_excluded(world, time);
        is_first = false;
    }
}

static Totals count_slowly(const World *world) {
    Totals totals = {0};
    SlowOutage outage = {0};
    for (Instant time = 0; time < SECONDS; time++) {
        const bool is_watched = is_observed(world, time) && !world->is_paused[time];
        const double depth = counted_depth(world, time, NULL);
        totals.service += is_watched;
        totals.planned += is_watched && world->is_planned[time];
        totals.impaired += depth > 0;
        totals.downtime += depth;
        take_tickets_starting(world, time, &outage, &totals);
        outage.was_seen |= depth_at(world, time, NULL) > 0 && !is_excluded(world, time);
        outage.is_impaired |= depth > 0;
    }
    close_outage(&outage, world, &totals);
    return totals;
}

/* At every second they add up to the site's depth, and each cause's to what it alone adds. */
static void check_pieces(const World *world, const GArray *pieces) {
    double depths[SECONDS] = {0};
    double saved[CAUSE_COUNT] = {0};
    for (guint i = 0; i < pieces->len; i++) {
        const Piece *piece = &g_array_index(pieces, Piece, i);
        assert_true(i == 0 || piece[-1].span.start <= piece->span.start);
        for (Instant time = piece->span.start; time < piece->span.end; time++) {
            depths[time] += piece->depth;
            assert_true(span_holds(piece->ticket->span, time));
            assert_true(piece->is_full == (depth_at(world, time, NULL) == 1));
        }
        for (int k = 0; k < CAUSE_COUNT; k++) {
            const double own = piece->depth * (double)span_length(piece->span) - piece->shared;
            saved[k] += piece->ticket->cause == CAUSES[k] ? own : 0;
        }
    }
    for (Instant time = 0; time < SECONDS; time++) {
        assert_true(depths[time] == counted_depth(world, time, NULL));
        for (int k = 0; depths[time] > 0 && k < CAUSE_COUNT; k++) {
            saved[k] -= depths[time] - counted_depth(world, time, CAUSES[k]);
        }
    }
    for (int k = 0; k < CAUSE_COUNT; k++) {
        assert_within(saved[k], -1e-9, 1e-9);
    }
}

static Span random_span(GRand *random, Instant start) {
    const int longest = g_rand_boolean(random) ? 4 : 60;
    return (Span){start, start + g_rand_int_range(random, 0, longest)};
}

static Ticket random_ticket(GRand *random, Instant start, bool has_depths) {
    Ticket ticket = {.span = random_span(random, start), .cell = CELLS[0], .depth = NAN};
    const int kind = g_rand_int_range(random, 0, 12);
    ticket.is_planned = kind < 2;
    ticket.is_paused = kind == 2;
    ticket.cause = CAUSES[g_rand_int_range(random, 0, CAUSE_COUNT)];
    if (has_depths && !ticket.is_paused) {
        ticket.cell = CELLS[g_rand_int_range(random, 0, CELL_COUNT)];
        ticket.depth = g_rand_boolean(random) ? NAN : g_rand_int_range(random, 0, 9) / 8.0;
    }
    if (g_rand_int_range(random, 0, 10) == 0) {
        ticket.span.end = INSTANT_FOREVER;
    }
    return ticket;
}

static SpanSet *random_windows(GRand *random, World *world) {
    SpanSet *windows = span_set_new();
    for (int i = g_rand_int_range(random, 0, 3); i > 0; i--) {
        const Span window = random_span(random, g_rand_int_range(random, 0, 320));
        span_set_add(windows, window);
        mark(world->is_planned, window);
    }
    return windows;
}

static void draw_world(GRand *random, bool has_depths, World *world) {
    *world = (World){.rules = {.service = SPAN_ALL, .merge_gap = g_rand_int_range(random, 0, 8)}};
    world->rules.window.start = g_rand_int_range(random, 0, 100);
    world->rules.window.end = g_rand_int_range(random, 101, 300);
    if (g_rand_boolean(random)) {
        world->rules.service.start = g_rand_int_range(random, 0, 150);
        world->rules.service.end = g_rand_int_range(random, 150, 350);
    }
    world->count = g_rand_int_range(random, 0, MOST_TICKETS + 1);
    const int spread = g_rand_boolean(random) ? 320 : 120;
    for (int i = 0, start = 0; i < world->count; i++) {
        start += g_rand_int_range(random, 0, spread / world->count);
        world->rows[i] = random_ticket(random, start, has_depths);
    }
    settle_slowly(world);
}

static void try_worlds(guint32 seed, bool has_depths) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GHashTable) shares = g_hash_table_new(g_str_hash, g_str_equal);
    for (int cell = 1; !isnan(SHARES[cell]); cell++) {
        g_hash_table_insert(shares, (gpointer)CELLS[cell], (gpointer)&SHARES[cell]);
    }
    for (int round = 0; round < ROUNDS; round++) {
        World world;
        draw_world(random, has_depths, &world);
        g_autoptr(SpanSet) own = random_windows(random, &world);
        g_auto(SpanIndex) common = span_index_new(random_windows(random, &world));
        world.rules.common_maintenance = &common;
        g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Ticket));
        g_array_append_vals(rows, world.rows, (guint)world.count);
        g_autoptr(GArray) tickets =
            settled_tickets_new(rows, (DepthRules){shares}, world.rules.merge_gap);
        g_auto(History) history = history_build(tickets, own, world.rules);
        const Totals fast = history_totals(&history);
        const Totals slow = count_slowly(&world);
        assert_memory_equal(&fast, &slow, sizeof fast);
        check_pieces(&world, history.pieces);
    }
}

TEST(random_tickets_agree_with_a_count_of_seconds) {
    try_worlds(3, false);
}

TEST(so_do_those_with_depths_and_cells) {
    try_worlds(4, true);
}

static GArray *rows_ending_from(const World *world, Instant since) {
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Ticket));
    for (int i = 0; i < world->count; i++) {
        g_array_append_vals(rows, &world->rows[i], world->rows[i].span.end >= since ? 1 : 0);
    }
    return rows;
}

TEST(rows_that_are_not_asked_for_change_nothing) {
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    g_auto(SpanIndex) none = span_index_new(span_set_new());
    int shortened = 0;
    for (int round = 0; round < ROUNDS; round++) {
        World world;
        draw_world(random, round % 2 == 0, &world);
        world.rules.common_maintenance = &none;
        const Seconds gap = world.rules.merge_gap;
        const Instant from = world.rules.window.start - gap;
        g_autoptr(GArray) rows = rows_ending_from(&world, from);
        for (Instant since = from; settled_needs_earlier(rows, since, from, gap);) {
            g_array_unref(rows);
            rows = rows_ending_from(&world, --since);
        }
        shortened += rows->len < (guint)world.count;
        g_autoptr(GArray) all = rows_ending_from(&world, INSTANT_DAWN);
        g_autoptr(GArray) of_some = settled_tickets_new(rows, (DepthRules){NULL}, gap);
        g_autoptr(GArray) of_all = settled_tickets_new(all, (DepthRules){NULL}, gap);
        const Totals part = history_count(of_some, none.set, world.rules);
        const Totals whole = history_count(of_all, none.set, world.rules);
        assert_memory_equal(&part, &whole, sizeof part);
    }
    assert_true(shortened > ROUNDS / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_tickets_agree_with_a_count_of_seconds),
        cmocka_unit_test(so_do_those_with_depths_and_cells),
        cmocka_unit_test(rows_that_are_not_asked_for_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
