#include "core/shrinkage/unsteady.h"

/* No site tells the others more than this, so that one flapping site can't hide how they differ. */
#define MOST_SHARED 10.0
/* A site's own figure rests on one difference, and is often this many times too large. */
#define OWN_DOUBT 4.0

typedef struct {
    double hours[2];
    double failures[2];
} Halves;

static Halves halves_of(const Histories *past, size_t site) {
    Halves halves = {.hours = {past->halves[site].hours[0], past->halves[site].hours[1]}};
    for (size_t i = past->firsts[site]; i < past->firsts[site + 1]; i++) {
        const OutagePart *part = &past->parts.items[i];
        halves.failures[part->start >= past->middle] += part->is_failure;
    }
    return halves;
}

double *unsteadiness_estimate(const Histories *past) {
    const size_t count = past->site_count;
    g_autofree Halves *sites = g_new(Halves, count);
    Halves all = {{0}, {0}};
    for (size_t i = 0; i < count; i++) {
        sites[i] = halves_of(past, i);
        for (int half = 0; half < 2; half++) {
            all.hours[half] += sites[i].hours[half];
            all.failures[half] += sites[i].failures[half];
        }
    }
    double *found = g_new0(double, count);
    double sum = 0;
    double weights = 0;
    double noise = 0;
    for (size_t i = 0; i < count; i++) {
        /* What the whole network did between the halves is no site's own. */
        const double early = sites[i].hours[0] * all.failures[0] / all.hours[0];
        const double late = sites[i].hours[1] * all.failures[1] / all.hours[1];
        const double failures = sites[i].failures[0] + sites[i].failures[1];
        if (early * late * failures > 0) {
            const double share = late / (early + late);
            found[i] =
                pow(sites[i].failures[1] - failures * share, 2) / (failures * share * (1 - share));
            sum += failures * fmin(found[i], MOST_SHARED);
            weights += failures;
            noise += 2 * failures * (failures - 1);
        }
    }
    const double shared = weights > 0 ? fmax(1, (sum - sqrt(noise)) / weights) : 1;
    for (size_t i = 0; i < count; i++) {
        found[i] = fmax(shared, found[i] / OWN_DOUBT);
    }
    return found;
}
