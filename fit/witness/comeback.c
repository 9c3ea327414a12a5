#include "fit/witness/comeback.h"

#include "fit/outages/settled.h"

/* Of what was expected. */
#define ORDINARY 0.75
/* A site that was dead so shortly before an ordinary day came back when it was last dark. */
#define SLOW_RETURN (3 * DAY)

static inline double surplus(const Trace *trace, guint slot) {
    return trace_can_tell(trace, slot)
               ? trace->values[slot] - ORDINARY * trace_expected(trace, slot)
               : 0;
}

/* Darkness later on is another outage, and says nothing of this one. */
static double if_lit(const Trace *trace, const double *surpluses, guint slot) {
    return slot < trace->count && !trace_is_dark(trace, slot) ? surpluses[slot] : 0;
}

/* For each slot, the first from it on that starts an ordinary day; the count if there is none. The
 * week from there must be ordinary too, or one busy day would end a partial outage. */
static guint *find_ordinary_days(const Trace *trace) {
    const guint day = trace_slots_in(trace, DAY);
    g_assert(day > 0);
    guint *next = g_new(guint, trace->count + 1);
    next[trace->count] = trace->count;
    /* Each slot enters the sums and later leaves them. Past the end there is nothing to leave. */
    const guint week = DAYS_PER_WEEK * day;
    g_autofree double *surpluses = g_new0(double, trace->count + day);
    g_autofree bool *tells = g_new0(bool, trace->count + day);
    double sum = 0;
    double week_sum = 0;
    guint telling = 0;
    for (guint i = trace->count; i-- > 0;) {
        tells[i] = trace_can_tell(trace, i);
        surpluses[i] = surplus(trace, i);
        sum += surpluses[i];
        sum -= surpluses[i + day];
        week_sum += if_lit(trace, surpluses, i) - if_lit(trace, surpluses, i + week);
        telling = telling + tells[i] - tells[i + day];
        next[i] = i + day <= trace->count && 3 * telling >= day && sum > 0 && week_sum > 0
                      ? i
                      : next[i + 1];
    }
    return next;
}

/* Such a day may still begin with a few hours of the outage. They end where its running surplus is
 * least. `first` is the ticket's first slot. */
static guint find_return(const Trace *trace, guint first, guint ordinary) {
    guint back = ordinary;
    double sum = 0;
    double least = 0;
    for (guint i = ordinary; i < ordinary + trace_slots_in(trace, DAY); i++) {
        sum += surplus(trace, i);
        back = sum < least ? i + 1 : back;
        least = MIN(least, sum);
    }
    const guint earliest = MAX(first, back - MIN(back, trace_slots_in(trace, SLOW_RETURN)));
    for (guint i = back; i > earliest; i--) {
        if (trace_is_dark(trace, i - 1) && trace_can_tell(trace, i - 1)) {
            return i;
        }
    }
    return back;
}

GArray *comebacks_find(const Trace *trace, const GArray *tickets) {
    GArray *comebacks = g_array_new(FALSE, FALSE, sizeof(Comeback));
    g_autofree guint *next_ordinary = NULL;
    for (guint i = 0; trace->count > 0 && i < tickets->len; i++) {
        const SettledTicket *ticket = settled_at(tickets, i);
        if (span_length(ticket->span) < DAY || !settled_is_fault(ticket) ||
            ticket->depth < LEAST_CONTRADICTED || ticket->row->cell[0] != '\0') {
            continue;
        }
        next_ordinary = next_ordinary != NULL ? next_ordinary : find_ordinary_days(trace);
        const Slots slots = trace_slots(trace, ticket->span);
        const guint day = trace_slots_in(trace, DAY);
        if (next_ordinary[slots.first] + day > slots.end) {
            continue;
        }
        const guint back = find_return(trace, slots.first, next_ordinary[slots.first]);
        const Instant time = MAX(ticket->span.start, trace_slot_span(trace, back).start);
        if (back + day <= slots.end && time + DAY <= ticket->span.end) {
            const Comeback comeback = {ticket->row, {time, ticket->span.end}};
            g_array_append_val(comebacks, comeback);
        }
    }
    return comebacks;
}
