#include "ingest/traffic/running_total.h"

/* Traffic can climb all morning, but not for most of a day. */
#define SHORTEST_CLIMB (20 * HOUR)

/* A counter falls only when it wraps or is reset, and then to far below where it was. */
enum { FEWEST_STEPS = 10, RISES_PER_RESTART = 8 };

void climbs_see(Climbs *climbs, const Sample *samples, size_t count) {
    if (count <= FEWEST_STEPS || samples[count - 1].time - samples[0].time < SHORTEST_CLIMB) {
        return;
    }
    size_t rises = 0;
    size_t restarts = 0;
    for (size_t i = 1; i < count; i++) {
        const double before = samples[i - 1].value;
        if (samples[i].value < before && samples[i].value > before / 2) {
            climbs->wavering++;
            return;
        }
        rises += samples[i].value > before;
        restarts += samples[i].value < before;
    }
    /* An idle series says nothing either way. */
    if (rises + restarts >= count / 2) {
        *(rises >= RISES_PER_RESTART * restarts ? &climbs->climbing : &climbs->wavering) += 1;
    }
}
