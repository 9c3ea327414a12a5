#include "fit/traffic/hourly.h"

Hourly hourly_new(int64_t first_hour, size_t count) {
    return (Hourly){first_hour, count, g_new0(double, count), g_new0(double, count), 0};
}

void hourly_clear(Hourly *hourly) {
    g_clear_pointer(&hourly->sums, g_free);
    g_clear_pointer(&hourly->weights, g_free);
}

void hourly_add_part(Hourly *whole, const Hourly *part, double size) {
    const int64_t first = MAX(whole->first_hour, part->first_hour);
    const int64_t end =
        MIN(whole->first_hour + (int64_t)whole->count, part->first_hour + (int64_t)part->count);
    for (int64_t hour = first; size > 0 && hour < end; hour++) {
        const double weight = part->weights[hour - part->first_hour];
        if (weight > 0) {
            whole->sums[hour - whole->first_hour] += part->sums[hour - part->first_hour] / weight;
            whole->weights[hour - whole->first_hour] += size;
        }
    }
    whole->step = MAX(whole->step, part->step);
}

void hourly_scale(Hourly *whole, double size) {
    for (size_t i = 0; i < whole->count; i++) {
        whole->sums[i] *= size;
    }
}
