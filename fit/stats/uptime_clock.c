#include "fit/stats/uptime_clock.h"

#include "core/sort.h"

UptimeClock uptime_clock_new(void) {
    return (UptimeClock){g_array_new(FALSE, FALSE, sizeof(double)),
                         g_array_new(FALSE, FALSE, sizeof(double))};
}

void uptime_clock_clear(UptimeClock *clock) {
    g_clear_pointer(&clock->starts, g_array_unref);
    g_clear_pointer(&clock->ends, g_array_unref);
}

void uptime_clock_add(UptimeClock *clock, const SpanSet *up) {
    const guint first = clock->starts->len;
    g_array_set_size(clock->starts, first + up->len);
    g_array_set_size(clock->ends, first + up->len);
    for (guint i = 0; i < up->len; i++) {
        g_array_index(clock->starts, double, first + i) = (double)span_set_at(up, i).start;
        g_array_index(clock->ends, double, first + i) = (double)span_set_at(up, i).end;
    }
}

void uptime_clock_wind(UptimeClock *clock) {
    sort_magnitudes((double *)clock->starts->data, clock->starts->len);
    sort_magnitudes((double *)clock->ends->data, clock->ends->len);
}

Arrivals uptime_clock_read(const UptimeClock *clock, double *times, size_t count) {
    const double *starts = (const double *)clock->starts->data;
    const double *ends = (const double *)clock->ends->data;
    const size_t spans = clock->starts->len;
    sort_magnitudes(times, count);
    double reading = 0;
    double now = 0;
    size_t read = 0;
    for (size_t started = 0, ended = 0; ended < spans;) {
        const bool is_start = started < spans && starts[started] <= ends[ended];
        const double next = is_start ? starts[started] : ends[ended];
        const double speed = (double)(started - ended);
        for (; read < count && times[read] < next; read++) {
            times[read] = reading + speed * (times[read] - now);
        }
        reading += speed * (next - now);
        now = next;
        *(is_start ? &started : &ended) += 1;
    }
    for (; read < count; read++) {
        times[read] = reading;
    }
    return (Arrivals){times, count, reading};
}
