#include "fit/traffic/counter.h"

#include <math.h>

#define WRAP 0x1p32
/* A wrapped amount above this multiple of the largest ordinary rate is taken for a reset. */
#define BURST 2.0

/* A few missed polls lose nothing, but in a longer hole a wrap or a reset could hide. */
enum { LONGEST_HOLE_IN_STEPS = 3 };

static double rise_after(const Sample *samples, size_t index) {
    return samples[index + 1].value - samples[index].value;
}

size_t counter_to_volumes(Sample *samples, Seconds *lengths, size_t count) {
    double highest = 0;
    double fastest = NAN;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, samples[i].value);
        /* The rise from 0, or after a fall, may be the way back from a failed poll. */
        if (i > 0 && rise_after(samples, i - 1) >= 0 &&
            (i < 2 || (samples[i - 1].value > 0 && rise_after(samples, i - 2) >= 0))) {
            fastest = fmax(fastest, (samples[i].value - samples[i - 1].value) /
                                        (double)(samples[i].time - samples[i - 1].time));
        }
    }
    size_t kept = 0;
    double before_fall = INFINITY;
    for (size_t i = 0; i + 1 < count; i++) {
        const Seconds gap = samples[i + 1].time - samples[i].time;
        const double rise = rise_after(samples, i);
        const double most = isnan(fastest) ? WRAP / 2 : BURST * fastest * (double)gap;
        const bool has_wrapped =
            rise < 0 && highest < WRAP && rise + WRAP <= fmax(most, WRAP / 1e3);
        /* A failed poll is often written as 0. The return to the old total is no traffic. */
        const bool has_returned = samples[i + 1].value >= before_fall && rise > most;
        if (rise != 0) {
            before_fall = rise < 0 ? samples[i].value : INFINITY;
        }
        if ((rise >= 0 || has_wrapped) && !has_returned &&
            gap <= LONGEST_HOLE_IN_STEPS * lengths[i]) {
            samples[kept] = (Sample){samples[i].time, has_wrapped ? rise + WRAP : rise};
            lengths[kept++] = gap;
        }
    }
    return kept;
}
