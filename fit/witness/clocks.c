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
enum { SHIFT_BINS = 251, MOST_POLLS = 20 };

/* Most clocks that change do so near the start and the end of the middle season. */
typedef enum { SEASON_OUTER, SEASON_MIDDLE, SEASON_ANY } Season;

/* The tickets of one hour share a bin, so that a storm has one vote. */
typedef struct {
    Season season;
    char *source; /* NULL for all */
    guint total;
    guint counts[SHIFT_BINS];
    double sums[SHIFT_BINS][SHIFTS];
} ShiftVotes;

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

static ShiftTrial try_shifts(const Trace *trace, const Reading *reading) {
    const Span span = reading->span;
    double at_start[2 * REACH + 1];
    double at_end[2 * REACH + 1];
    sum_deficits(trace, span.start, at_start);
    sum_deficits(trace, span.end, at_end);
    const int side = (int)CLAMP((span_length(span) + SHIFT / 2) / SHIFT, 1, WIDEST_SIDE);
    ShiftTrial trial = {span.start, reading->source, {0}};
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
            const ShiftTrial trial = try_shifts(trace, reading);
            g_array_append_val(trials, trial);
        }
    }
    return trials;
}

static void free_votes(gpointer votes) {
    g_free(((ShiftVotes *)votes)->source);
    g_free(votes);
}

static void add_poll(ClockPolls *polls, Season season, const char *source) {
    ShiftVotes *votes = g_new0(ShiftVotes, 1);
    votes->season = season;
    votes->source = g_strdup(source);
    g_ptr_array_add(polls, votes);
}

/* Each season's poll stands at its number, and the sources' follow. */
ClockPolls *clocks_polls_new(void) {
    ClockPolls *polls = g_ptr_array_new_with_free_func(free_votes);
    for (Season season = 0; season <= SEASON_ANY; season++) {
        add_poll(polls, season, NULL);
    }
    return polls;
}

static ShiftVotes *poll_at(const ClockPolls *polls, guint place) {
    return g_ptr_array_index(polls, place);
}

static void cast(ShiftVotes *votes, const ShiftTrial *trial) {
    const uint64_t bin = (uint64_t)(trial->start / HOUR) % SHIFT_BINS;
    votes->total++;
    votes->counts[bin]++;
    for (int shift = 0; shift < SHIFTS; shift++) {
        votes->sums[bin][shift] += trial->scores[shift];
    }
}

void clocks_vote(ClockPolls *polls, const GArray *trials) {
    for (guint i = 0; i < trials->len; i++) {
        const ShiftTrial *trial = &g_array_index(trials, ShiftTrial, i);
        const int month = date_of_wall(trial->start).month;
        cast(poll_at(polls, month >= 4 && month <= 10 ? SEASON_MIDDLE : SEASON_OUTER), trial);
        cast(poll_at(polls, SEASON_ANY), trial);
        guint place = SEASON_ANY + 1;
        while (place < polls->len && !g_str_equal(poll_at(polls, place)->source, trial->source)) {
            place++;
        }
        if (place == polls->len && place < MOST_POLLS) {
            add_poll(polls, SEASON_ANY, trial->source);
        }
        if (place < polls->len) {
            cast(poll_at(polls, place), trial);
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

static Seconds offset_of(const ShiftVotes *votes) {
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

/* Of those that show an offset, the one with most votes; else the one of all tickets. */
static const ShiftVotes *telling_poll(const ClockPolls *polls) {
    const Seconds outer = offset_of(poll_at(polls, SEASON_OUTER));
    const Seconds middle = offset_of(poll_at(polls, SEASON_MIDDLE));
    const ShiftVotes *best = NULL;
    for (guint i = 0; i < polls->len; i++) {
        const guint place = (i + SEASON_ANY) % polls->len; /* all tickets first, to win a tie */
        const ShiftVotes *votes = poll_at(polls, place);
        const Seconds offset = offset_of(votes);
        /* Two seasons an hour apart can seem to be one clock halfway between them. */
        const bool is_blend = (outer != 0 || middle != 0) && offset != outer && offset != middle;
        if (offset != 0 && !is_blend && (best == NULL || votes->total > best->total)) {
            best = votes;
        }
    }
    return best != NULL ? best : poll_at(polls, SEASON_ANY);
}

Seconds clocks_offset(const ClockPolls *polls) {
    return offset_of(telling_poll(polls));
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

/* How far the tickets' clock is ahead of UTC at one time. */
typedef struct {
    Instant time;
    Seconds ahead;
} Sighting;

/* Names a zone that fits both sightings. */
static char *describe_zone(Sighting first, Sighting second) {
    if (first.ahead == 0 && second.ahead == 0) {
        return g_strdup("UTC");
    }
    g_autofree char *offset =
        g_strdup_printf("UTC%c%02d:%02d", first.ahead >= 0 ? '+' : '-',
                        (int)(ABS(first.ahead) / HOUR), (int)(ABS(first.ahead) % HOUR / MINUTE));
    for (size_t i = 0; i < G_N_ELEMENTS(ZONES); i++) {
        g_autoptr(Zone) zone = zone_new(ZONES[i], NULL);
        if (zone != NULL && zone_period_at(zone, first.time).offset == first.ahead &&
            zone_period_at(zone, second.time).offset == second.ahead) {
            return g_strdup_printf("%s, such as %s", offset, ZONES[i]);
        }
    }
    return g_steal_pointer(&offset);
}

/* In the January or the July of the year of `time`. */
static Instant middle_of(Season season, Instant time) {
    WallTime day = 0;
    const Date date = {date_of_wall(time).year, season == SEASON_MIDDLE ? 7 : 1, 15};
    return date_to_wall(date, &day) ? day : time;
}

static char *suggest_zone(const ClockPolls *polls, const Zone *zone, Instant time) {
    const Seconds offset = clocks_offset(polls);
    Sighting first = {time, zone_period_at(zone, time).offset + offset};
    Sighting seasons[SEASON_ANY];
    guint seen = 0;
    for (Season season = 0; season < SEASON_ANY; season++) {
        const Instant middle = middle_of(season, time);
        const Seconds late = offset_of(poll_at(polls, season));
        seasons[seen] = (Sighting){middle, zone_period_at(zone, middle).offset + late};
        first = late == offset ? seasons[seen] : first;
        seen += late != 0;
    }
    const Sighting second = seen < 2 ? first : seasons[seasons[0].time == first.time];
    /* Counters are often kept in UTC, and tickets in local time. */
    const bool blames_traffic = first.ahead == 2 * offset;
    g_autofree char *likely = blames_traffic ? g_strdup("UTC") : describe_zone(first, second);
    return g_strdup_printf("If both were read as %s, the %s likely in %s.", zone_name(zone),
                           blames_traffic ? "traffic is" : "tickets are", likely);
}

char *clocks_explain(const ClockPolls *polls, const Zone *zone, Instant time) {
    static const char *const SEASONS[] = {" from November to March", " from April to October", ""};
    const ShiftVotes *votes = telling_poll(polls);
    const Seconds offset = offset_of(votes);
    g_autofree char *which = votes->source == NULL ? g_strdup(SEASONS[votes->season])
                             : votes->source[0] == '\0'
                                 ? g_strdup(" of the unnamed source")
                                 : g_strdup_printf(" of the source '%s'", votes->source);
    g_autofree char *suggestion = suggest_zone(polls, zone, time);
    return g_strdup_printf(
        "Traffic dips %g h %s than the tickets%s say, so their clocks differ. %s",
        to_hours(ABS(offset)), offset > 0 ? "earlier" : "later", which, suggestion);
}
