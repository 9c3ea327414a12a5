#include "fit/witness/expectation.h"

enum { DAYS_EACH_SIDE = 5, UNCLEAR = SLOT_OUTSIDE | SLOT_DISTURBED | SLOT_SILENT };

typedef struct {
    double actual;
    double usual;
    guint slots;
} Sums;

/* Returns the number of clear slots. An hour with none is like that hour on other days. */
static guint fit_usual(Trace *trace) {
    double sums[HOURS_PER_WEEK] = {0};
    guint counts[HOURS_PER_WEEK] = {0};
    for (guint i = 0; i < trace->count; i++) {
        if (!trace_has(trace, i, UNCLEAR)) {
            sums[trace->hours[i]] += trace->values[i];
            counts[trace->hours[i]]++;
        }
    }
    guint clear = 0;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        Sums own = {sums[hour], 0, counts[hour]};
        for (int same = hour % HOURS_PER_DAY; counts[hour] == 0 && same < HOURS_PER_WEEK;
             same += HOURS_PER_DAY) {
            own.actual += sums[same];
            own.slots += counts[same];
        }
        trace->usual.hours[hour] = own.actual / MAX(1, own.slots);
        clear += counts[hour];
    }
    return clear;
}

/* Of all before each day, and then of all days. */
static Sums *sum_by_day(const Trace *trace, guint days) {
    Sums *before = g_new0(Sums, days + 1);
    const guint per_day = trace_slots_in(trace, DAY);
    Sums sums = {0, 0, 0};
    for (guint day = 0; day < days; day++) {
        for (guint i = day * per_day, end = MIN(trace->count, i + per_day); i < end; i++) {
            if (!trace_has(trace, i, UNCLEAR)) {
                sums.actual += trace->values[i];
                sums.usual += trace->usual.hours[trace->hours[i]];
                sums.slots++;
            }
        }
        before[day + 1] = sums;
    }
    return before;
}

bool expectation_fit(Trace *trace) {
    const guint enough = trace_slots_in(trace, SHORTEST_BASELINE);
    if (fit_usual(trace) < enough) {
        return false;
    }
    const guint days = trace->count / trace_slots_in(trace, DAY) + 1;
    g_autofree Sums *before = sum_by_day(trace, days);
    for (guint day = 0; day < days; day++) {
        Sums first = {0, 0, 0};
        Sums last = first;
        /* Within a long outage, the nearest clear days lie further off. */
        for (guint reach = DAYS_EACH_SIDE; last.slots - first.slots < enough; reach += reach / 4) {
            first = before[day - MIN(day, reach)];
            last = before[MIN(days, day + reach + 1)];
        }
        const double usual = last.usual - first.usual;
        trace->levels[day] = usual > 0 ? (last.actual - first.actual) / usual : 0;
    }
    guint slot = 0;
    while (slot < trace->count && !trace_can_tell(trace, slot)) {
        slot++;
    }
    return slot < trace->count;
}
