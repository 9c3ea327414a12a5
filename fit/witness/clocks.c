#include "fit/witness/clocks.h"

#include <gsl/gsl_cdf.h>

#define SHIFT (30 * MINUTE)
/* The best of 57 shifts must not be luck; one against another needs less. */
#define PEAK_LEVEL 1e-4
#define LEAD_LEVEL 0.01
/* A full outage scores up to 2. */
#define LEAST_PEAK 0.1
/* Of the peak: with more than this at no shift, the tickets are just slow to open. */
#define MOST_UNSHIFTED 0.75

/* In shifts: the time on each side of an edge that is compared. */
enum { WIDEST_SIDE = 4, REACH = MOST_SHIFT + WIDEST_SIDE, FEWEST_VOTES = 4, NO_RIVAL = -1 };

/* The running sum of the share of traffic that is missing, by half hours from REACH before `edge`.
 */
static void sum_deficits(const Trace *trace, Instant edge, double sums[2 * REACH + 1]) {
    sums[0] = 0;
    for (int i = 0; i < 2 * REACH; i++) {
        const Span part = {edge + (i - REACH) * SHIFT, edge + (i - REACH + 1) * SHIFT};
        const Slots slots = trace_slots(trace, part);
        sums[i + 1] = sums[i];
        for (guint k = slots.first; k < slots.end; k++) {
            if (trace_can_tell(trace, k)) {
                sums[i + 1] += fmax(-1, 1 - trace->values[k] / trace_expected(trace, k)) *
                               (double)span_length(span_clip(part, trace_slot_span(trace, k)));
            }
        }
    }
}

static ShiftTrial try_shifts(const Trace *trace, Span span) {
    double at_start[2 * REACH + 1];
    double at_end[2 * REACH + 1];
    sum_deficits(trace, span.start, at_start);
    sum_deficits(trace, span.end, at_end);
    const int side = (int)CLAMP((span_length(span) + SHIFT / 2) / SHIFT, 1, WIDEST_SIDE);
    ShiftTrial trial = {span.start, {0}};
    for (int i = 0; i < SHIFTS; i++) {
        const int at = REACH - (i - MOST_SHIFT);
        const double fall = at_start[at + side] - 2 * at_start[at] + at_start[at - side];
        const double rise = 2 * at_end[at] - at_end[at + side] - at_end[at - side];
        trial.scores[i] = (fall + rise) / (double)MAX(side * SHIFT, trace->step);
    }
    return trial;
}

GArray *clocks_try(const Trace *trace, const GArray *readings, guint most) {
    GArray *trials = g_array_new(FALSE, FALSE, sizeof(ShiftTrial));
    const guint stride = readings->len / most + 1;
    for (guint i = 0; i < readings->len; i += stride) {
        const Reading *reading = &g_array_index(readings, Reading, i);
        if (reading->checked > 0) {
            const ShiftTrial trial = try_shifts(trace, reading->span);
            g_array_append_val(trials, trial);
        }
    }
    return trials;
}

void clocks_vote(ShiftVotes *votes, const GArray *trials) {
    for (guint i = 0; i < trials->len; i++) {
        const ShiftTrial *trial = &g_array_index(trials, ShiftTrial, i);
        const uint64_t bin = (uint64_t)(trial->start / HOUR) % SHIFT_BINS;
        votes->counts[bin]++;
        for (int shift = 0; shift < SHIFTS; shift++) {
            votes->sums[bin][shift] += trial->scores[shift];
        }
    }
}

typedef struct {
    double mean;
    double p; /* of Student's one-sided test that it is 0 */
} Lead;

static Lead lead_over(const ShiftVotes *votes, int shift, int rival) {
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (int bin = 0; bin < SHIFT_BINS; bin++) {
        if (votes->counts[bin] > 0) {
            const double *sums = votes->sums[bin];
            const double lead =
                (sums[shift] - (rival != NO_RIVAL ? sums[rival] : 0)) / votes->counts[bin];
            count++;
            sum += lead;
            squares += lead * lead;
        }
    }
    if (count < FEWEST_VOTES) {
        return (Lead){0, 1};
    }
    const double variance = fmax(1e-12, (squares - sum * sum / count) / (count - 1));
    return (Lead){sum / count, gsl_cdf_tdist_Q(sum / sqrt(count * variance), count - 1)};
}

static int best_shift(const ShiftVotes *votes, int stride) {
    int best = MOST_SHIFT;
    double top = lead_over(votes, best, NO_RIVAL).mean;
    for (int shift = 0; shift < SHIFTS; shift += stride) {
        const double score = lead_over(votes, shift, NO_RIVAL).mean;
        best = score > top ? shift : best;
        top = fmax(top, score);
    }
    return best;
}

Seconds clocks_offset(const ShiftVotes *votes) {
    const int whole = best_shift(votes, 2);
    const int any = best_shift(votes, 1);
    const int best = lead_over(votes, any, whole).p < LEAD_LEVEL ? any : whole;
    const Lead peak = lead_over(votes, best, NO_RIVAL);
    const Lead gain = lead_over(votes, best, MOST_SHIFT);
    const bool is_clear = peak.p < PEAK_LEVEL && peak.mean >= LEAST_PEAK && gain.p < LEAD_LEVEL &&
                          gain.mean > (1 - MOST_UNSHIFTED) * peak.mean;
    /* Tickets that open and close slowly seem half an hour late, and that is no other zone. */
    const int shifts = best - MOST_SHIFT;
    const bool is_an_hour =
        ABS(shifts) > 2 ||
        (ABS(shifts) == 2 && lead_over(votes, best, MOST_SHIFT + shifts / 2).p < LEAD_LEVEL);
    return is_clear && is_an_hour ? shifts * SHIFT : 0;
}

/* Where two share an offset, the first is named. */
static const char *const ZONES[] = {"UTC",
                                    "Europe/Berlin",
                                    "Europe/London",
                                    "Europe/Moscow",
                                    "Europe/Athens",
                                    "Africa/Johannesburg",
                                    "Asia/Tehran",
                                    "Asia/Dubai",
                                    "Asia/Kabul",
                                    "Asia/Karachi",
                                    "Asia/Kolkata",
                                    "Asia/Dhaka",
                                    "Asia/Yangon",
                                    "Asia/Jakarta",
                                    "Asia/Shanghai",
                                    "Asia/Tokyo",
                                    "Australia/Darwin",
                                    "Australia/Sydney",
                                    "Pacific/Auckland",
                                    "America/Sao_Paulo",
                                    "America/New_York",
                                    "America/Chicago",
                                    "America/Denver",
                                    "America/Los_Angeles",
                                    "America/Halifax"};

static char *describe_zone(Seconds ahead, Instant time) {
    if (ahead == 0) {
        return g_strdup("UTC");
    }
    g_autofree char *offset =
        g_strdup_printf("UTC%c%02d:%02d", ahead > 0 ? '+' : '-', (int)(ABS(ahead) / HOUR),
                        (int)(ABS(ahead) % HOUR / MINUTE));
    for (size_t i = 0; i < G_N_ELEMENTS(ZONES); i++) {
        g_autoptr(Zone) zone = zone_new(ZONES[i], NULL);
        if (zone != NULL && zone_period_at(zone, time).offset == ahead) {
            return g_strdup_printf("%s, such as %s", offset, ZONES[i]);
        }
    }
    return g_steal_pointer(&offset);
}

char *clocks_suggest_zone(Seconds offset, const Zone *zone, Instant time) {
    const Seconds own = zone_period_at(zone, time).offset;
    /* Counters are often kept in UTC, and tickets in local time. */
    const bool blames_traffic = own == offset;
    g_autofree char *likely = describe_zone(blames_traffic ? 0 : own + offset, time);
    return g_strdup_printf("If both were read as %s, the %s likely in %s.", zone_name(zone),
                           blames_traffic ? "traffic is" : "tickets are", likely);
}
