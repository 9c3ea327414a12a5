#include "fit/outages/resolution.h"

/* `share` of the times that fall on the step before must fall on this one: far above chance. */
static const struct {
    Seconds step;
    double share;
} STEPS[] = {{1, 0}, {MINUTE, 0.2}, {5 * MINUTE, 0.6}, {15 * MINUTE, 0.8}, {HOUR, 0.8}, {DAY, 0.8}};

enum { STEP_COUNT = G_N_ELEMENTS(STEPS) };

static size_t level_of(Instant time, Seconds coarsest, const Zone *zone) {
    const WallTime wall = zone_wall(zone, time);
    size_t level = 0;
    while (level + 1 < STEP_COUNT && STEPS[level + 1].step <= coarsest &&
           wall % STEPS[level + 1].step == 0) {
        level++;
    }
    return level;
}

Seconds resolution_detect(const Instant *starts, size_t count, const Zone *zone) {
    double on_step[STEP_COUNT] = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t level = level_of(starts[i], DAY, zone) + 1; level-- > 0;) {
            on_step[level]++;
        }
    }
    size_t level = 0;
    while (level + 1 < STEP_COUNT && on_step[level + 1] > STEPS[level + 1].share * on_step[level]) {
        level++;
    }
    return STEPS[level].step;
}

Seconds resolution_of(Instant time, Seconds coarsest, const Zone *zone) {
    return STEPS[level_of(time, coarsest, zone)].step;
}
