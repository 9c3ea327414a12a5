#include "core/shrinkage/outlier.h"

#include "core/sort.h"

/* Multiples of the usual repair. The longest of many is longer by chance, so the limit grows with
 * their number. An open outage has only shown its least length, and is suspect sooner. */
#define FEW_REPAIRS_LIMIT 20.0
#define MANY_REPAIRS_LIMIT 60.0
#define OPEN_LIMIT 4.0

/* So many outliers can't hide each other, as long as they are a minority. */
enum { MOST_MASKING = 3 };

static size_t usual_rank(size_t count) {
    const size_t last = count - 1;
    return MAX(last / 2, MIN(last * 9 / 10, last - MIN(last, MOST_MASKING)));
}

OutlierLimits outlier_limits(OutageParts parts) {
    g_autofree double *hours = g_new(double, parts.count);
    size_t count = 0;
    for (size_t i = 0; i < parts.count; i++) {
        if (parts.items[i].is_repaired && parts.items[i].hours > 0) {
            hours[count++] = parts.items[i].hours;
        }
    }
    if (count == 0) {
        return (OutlierLimits){0, 0, 0};
    }
    sort_magnitudes(hours, count);
    const double usual = hours[usual_rank(count)];
    const double multiple =
        fmin(fmax(2 * sqrt((double)count), FEW_REPAIRS_LIMIT), MANY_REPAIRS_LIMIT);
    return (OutlierLimits){usual, multiple * usual, OPEN_LIMIT * usual};
}

/* A second long outage makes a pattern, so the longest counts for as much as that one. */
Longest outlier_find_longest(OutlierLimits limits, OutageParts parts) {
    size_t longest = 0;
    double second = 0;
    for (size_t i = 1; i < parts.count; i++) {
        second = MAX(second, MIN(parts.items[i].hours, parts.items[longest].hours));
        longest = parts.items[i].hours > parts.items[longest].hours ? i : longest;
    }
    const double hours = parts.items[longest].hours;
    const double most = fmax(second, limits.most_open);
    return hours > most ? (Longest){longest, fmax(second, limits.usual_hours), most}
                        : (Longest){longest, hours, hours};
}
