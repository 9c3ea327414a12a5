#include "fit/witness/sketch.h"

TrafficSketch sketch_around(const Trace *trace, Span event, Span window) {
    const Slots shown = trace_slots(trace, window);
    const guint per_hour = trace_slots_in(trace, HOUR);
    const guint hours = MIN(SKETCH_HOURS, (shown.end - shown.first) / per_hour);
    const guint focus = trace_slots(trace, event).first;
    const guint first =
        CLAMP(focus - MIN(focus, hours * per_hour / 3), shown.first, shown.end - hours * per_hour);
    TrafficSketch sketch = {.start = trace_slot_span(trace, first).start,
                            .hours = hours,
                            .is_counter = trace->is_counter};
    double actual[SKETCH_HOURS] = {0};
    double expected[SKETCH_HOURS] = {0};
    for (guint hour = 0; hour < hours; hour++) {
        for (guint slot = first + hour * per_hour; slot < first + (hour + 1) * per_hour; slot++) {
            actual[hour] += trace->values[slot] / per_hour;
            expected[hour] += trace_expected(trace, slot) / per_hour;
        }
        sketch.peak = MAX(sketch.peak, MAX(actual[hour], expected[hour]));
    }
    for (guint hour = 0; sketch.peak > 0 && isfinite(sketch.peak) && hour < hours; hour++) {
        sketch.actual[hour] = (uint8_t)lround(100 * actual[hour] / sketch.peak);
        sketch.expected[hour] = (uint8_t)lround(100 * expected[hour] / sketch.peak);
    }
    return sketch;
}
