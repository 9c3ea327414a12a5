#include "fit/counter.h"

#include <math.h>

#define WRAP 0x1p32
/* A wrapped amount above this multiple of the largest ordinary rate is taken for a reset. */
#define BURST 2.0

/* A few missed polls lose nothing, but in a longer hole a wrap or a reset could hide. */
enum { LONGEST_HOLE_IN_STEPS = 3 };

size_t counter_to_volumes(Sample *samples, Seconds *lengths, size_t count) {
    double highest = 0;
    double fastest = NAN;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, samples[i].value);
        if (i > 0 && samples[i].value >= samples[i - 1].value) {
            fastest = fmax(fastest, (samples[i].value - samples[i - 1].value) /
                                        (double)(samples[i].time - samples[i - 1].time));
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        const Seconds gap = samples[i + 1].time - samples[i].time;
        const double rise = samples[i + 1].value - samples[i].value;
        const double most = isnan(fastest) ? WRAP / 2 : BURST * fastest * (double)gap;
        const bool has_wrapped =
            rise < 0 && highest < WRAP && rise + WRAP <= fmax(most, WRAP / 1e3);
        if ((rise >= 0 || has_wrapped) && gap <= LONGEST_HOLE_IN_STEPS * lengths[i]) {
            samples[kept] = (Sample){samples[i].time, has_wrapped ? rise + WRAP : rise};
            lengths[kept++] = gap;
        }
    }
    return kept;
}
