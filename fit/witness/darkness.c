#include "fit/witness/darkness.h"

#include <math.h>

/* A long weekend. */
#define LONGEST_HABIT (3 * DAY)
/* So little traffic, a week or more from all the rest, is a test of a site that is not in use. */
#define LONGEST_TEST (6 * HOUR)
/* An hour that is dark more often than this is one of sleep. */
#define MOSTLY 0.5
/* A run is chance if the site's idle slots would make one like it this often, in all its data. */
#define LIKELY_RUNS 0.05

/* In slots, by hour of the week. */
typedef struct {
    guint watched[HOURS_PER_WEEK];
    guint dark[HOURS_PER_WEEK];
} Habits;

/* The slots, from one end, in which the site is not in use. */
static guint count_unused(const Trace *trace, bool from_end) {
    guint unused = 0;
    guint lit = 0;
    guint dark = 0;
    for (guint i = 0; i < trace->count && lit <= trace_slots_in(trace, LONGEST_TEST); i++) {
        const bool is_dark = trace_is_dark(trace, from_end ? trace->count - 1 - i : i);
        lit += !is_dark;
        dark = is_dark ? dark + 1 : 0;
        if (lit == 0 || dark >= trace_slots_in(trace, WEEK)) {
            unused = i + 1;
        }
    }
    return unused;
}

/* A ticket's own darkness at the end is no sign that the site has closed. */
static Slots find_lit(const Trace *trace) {
    Slots lit = {trace->is_lit_before ? 0 : count_unused(trace, false), trace->count};
    lit.end = MAX(lit.first, lit.end - (trace->is_lit_after ? 0 : count_unused(trace, true)));
    while (lit.end < trace->count && trace_has(trace, lit.end, SLOT_DISTURBED)) {
        lit.end++;
    }
    return lit;
}

/* Also flags the slots outside, and counts the watched ones. */
static GArray *find_runs(const Trace *trace, Slots lit, Habits *habits) {
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Slots));
    const uint8_t *hours = trace->hours;
    const double *values = trace->values;
    uint8_t *flags = trace->flags;
    for (guint i = 0, count = trace->count; i < count; i++) {
        if (i < lit.first || i >= lit.end || (flags[i] & SLOT_COARSE) != 0) {
            flags[i] |= SLOT_OUTSIDE;
        } else if ((flags[i] & SLOT_DISTURBED) == 0) {
            habits->watched[hours[i]]++;
            if (values[i] > 0) {
                continue;
            }
            if (runs->len == 0 || g_array_index(runs, Slots, runs->len - 1).end != i) {
                g_array_append_vals(runs, &(Slots){i, i}, 1);
            }
            g_array_index(runs, Slots, runs->len - 1).end++;
        }
    }
    return runs;
}

/* An hour of the day or of the week has a chance of its own once it is dark too often for outages
 * to explain. */
static void find_habits(Trace *trace, const GArray *runs, Habits *habits) {
    for (guint i = 0; i < runs->len; i++) {
        const Slots run = g_array_index(runs, Slots, i);
        const bool is_habit = span_length(trace_span(trace, run)) <= LONGEST_HABIT;
        for (guint k = run.first; k < run.end; k++) {
            habits->dark[trace->hours[k]] += is_habit;
            habits->watched[trace->hours[k]] -= !is_habit;
        }
    }
    const guint once = trace_slots_in(trace, HOUR);
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        guint dark = 0;
        guint watched = 0;
        for (int same = hour % HOURS_PER_DAY; same < HOURS_PER_WEEK; same += HOURS_PER_DAY) {
            dark += habits->dark[same];
            watched += habits->watched[same];
        }
        const double daily = (double)dark / MAX(1, watched);
        const double weekly = (double)habits->dark[hour] / MAX(1, habits->watched[hour]);
        const bool is_weekly = (habits->dark[hour] >= 3 * once && weekly >= 0.2) ||
                               (habits->dark[hour] >= 2 * once && weekly > MOSTLY);
        trace->idle_chance[hour] =
            fmax(dark >= 3 * once && daily >= 0.05 ? daily : 0, is_weekly ? weekly : 0);
    }
}

/* Brief gaps at the other hours show how often a sample is simply lost. Returns the hours that were
 * watched. */
static double add_lost_samples(Trace *trace, const GArray *runs, const Habits *habits) {
    guint lost = 0;
    for (guint i = 0; i < runs->len; i++) {
        const Slots run = g_array_index(runs, Slots, i);
        const bool is_alone = run.first > 0 && run.end < trace->count &&
                              !trace_has(trace, run.first - 1, SLOT_DISTURBED) &&
                              !trace_has(trace, run.end, SLOT_DISTURBED);
        if (is_alone && span_length(trace_span(trace, run)) < SHORTEST_SILENCE &&
            trace->idle_chance[trace->hours[run.first]] == 0) {
            lost += run.end - run.first;
        }
    }
    guint watched = 0;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        watched += habits->watched[hour];
    }
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        trace->idle_chance[hour] = fmax(trace->idle_chance[hour], (double)lost / MAX(1, watched));
    }
    return watched * to_hours(trace->step);
}

static bool is_asleep(const Trace *trace, guint slot) {
    return trace->idle_chance[trace->hours[slot]] > MOSTLY;
}

/* Takes the sleep off both ends of the run. */
static bool is_silence(const Trace *trace, Slots *run, double watched_hours) {
    while (run->first < run->end && is_asleep(trace, run->first)) {
        run->first++;
    }
    while (run->first < run->end && is_asleep(trace, run->end - 1)) {
        run->end--;
    }
    Seconds awake = 0;
    double chance = 1; /* of one slot in each hour, since those of an hour are lost together */
    for (guint i = run->first; i < run->end; i++) {
        if (!is_asleep(trace, i)) {
            chance *= awake % HOUR == 0 ? trace->idle_chance[trace->hours[i]] : 1;
            awake += trace->step;
        }
    }
    return awake >= SHORTEST_SILENCE && chance * watched_hours <= LIKELY_RUNS;
}

static void split_by_sleep(const Trace *trace, Slots run, Darkness *darkness) {
    for (Slots part = {run.first, run.first}; part.first < run.end; part.first = part.end) {
        const bool sleeps = is_asleep(trace, part.first);
        while (part.end < run.end && is_asleep(trace, part.end) == sleeps) {
            part.end++;
        }
        span_set_add(sleeps ? darkness->asleep : darkness->dark, trace_span(trace, part));
    }
}

Darkness darkness_find(Trace *trace, const SpanSet *disturbed) {
    trace_mark_all(trace, disturbed, SLOT_DISTURBED);
    const Slots lit = find_lit(trace);
    Darkness darkness = {g_array_new(FALSE, FALSE, sizeof(Slots)),
                         {{0, lit.first}, {lit.end, trace->count}},
                         trace_span(trace, lit),
                         span_set_new(),
                         span_set_new()};
    Habits habits = {{0}, {0}};
    g_autoptr(GArray) runs = find_runs(trace, lit, &habits);
    find_habits(trace, runs, &habits);
    const double watched_hours = add_lost_samples(trace, runs, &habits);
    for (guint i = 0; i < runs->len; i++) {
        Slots run = g_array_index(runs, Slots, i);
        split_by_sleep(trace, run, &darkness);
        if (is_silence(trace, &run, watched_hours)) {
            g_array_append_val(darkness.silences, run);
            trace_mark(trace, (Slots){MAX(1, run.first) - 1, MIN(trace->count, run.end + 1)},
                       SLOT_SILENT);
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(darkness.ends); i++) {
        if (!is_silence(trace, &darkness.ends[i], watched_hours)) {
            darkness.ends[i].end = darkness.ends[i].first;
        }
    }
    return darkness;
}

void darkness_clear(Darkness *darkness) {
    g_clear_pointer(&darkness->silences, g_array_unref);
    g_clear_pointer(&darkness->asleep, g_array_unref);
    g_clear_pointer(&darkness->dark, g_array_unref);
}
