#include "report/score/advice.h"

#define Z_95 1.96
/* Variances here are relative to the square of the mean. Sites always differ by this much in a
 * cause's rate and length, even where the record is too thin to show it. */
#define LEAST_BETWEEN_SITES 0.01
/* The lengths at one site vary at least as exponential ones do. */
#define LEAST_WITHIN_SITE 1.0
/* What an hour costs depends on the time of day. */
#define OF_TIME_OF_DAY 0.25

/* Sums over the sites that had one cause, of its count n, its hours h and the exposure t. */
typedef struct {
    double sites;
    double n;
    double nn;
    double nt;
    double h;
    double hh_over_n;
    double squares; /* of the single lengths */
} CauseSums;

typedef struct {
    double t;
    double tt;
} ExposureSums;

/* An outage from before the window is evidence too. */
static double count_of(const Trouble *trouble) {
    return (double)MAX(1, trouble->failures);
}

static double exposure_of(const Score *site) {
    return fmax(0, site->fit->reliability.exposure_hours);
}

static GHashTable *sum_causes(const GPtrArray *troubles) {
    GHashTable *causes = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    for (guint i = 0; i < troubles->len; i++) {
        const Trouble *trouble = g_ptr_array_index(troubles, i);
        if (!g_hash_table_contains(causes, trouble->cause)) {
            g_hash_table_insert(causes, (gpointer)trouble->cause, g_new0(CauseSums, 1));
        }
        CauseSums *sums = g_hash_table_lookup(causes, trouble->cause);
        const double n = count_of(trouble);
        sums->sites++;
        sums->n += n;
        sums->nn += n * n;
        sums->nt += n * exposure_of(trouble->site);
        sums->h += trouble->hours_kept;
        sums->hh_over_n += pow(trouble->hours_kept, 2) / n;
        sums->squares += trouble->squares_kept;
    }
    return causes;
}

typedef struct {
    double mean;
    double variance;
} Estimate;

/* The sites' rates have a gamma law, fitted by moments. */
static Estimate estimate_failures(const Trouble *trouble, const CauseSums *cause,
                                  ExposureSums all) {
    const double rate = cause->n / all.t;
    const double spread = cause->nn - 2 * rate * cause->nt + rate * rate * all.tt;
    const double between = fmax(LEAST_BETWEEN_SITES, (spread - cause->n) / (rate * rate * all.tt));
    const double gain = 1 + between * count_of(trouble);
    const double usual = trouble->usual_failures;
    return (Estimate){usual * gain / (1 + between * usual), between / gain + 1 / cause->n};
}

/* By Buhlmann and Straub's credibility. */
static Estimate estimate_length(const Trouble *trouble, const CauseSums *cause) {
    const double mean = cause->h / cause->n;
    const double spare = cause->n - cause->sites;
    const double pooled = spare > 0 ? (cause->squares - cause->hh_over_n) / spare : 0;
    const double within = fmax(LEAST_WITHIN_SITE, pooled / (mean * mean));
    const double excess = cause->hh_over_n / (mean * mean) - cause->n - (cause->sites - 1) * within;
    const double between = fmax(LEAST_BETWEEN_SITES,
                                cause->sites > 1 ? excess / (cause->n - cause->nn / cause->n) : 0);
    const double borrowed = within / between;
    const double weight = count_of(trouble) + borrowed;
    const double hours = trouble->hours_kept + borrowed * mean;
    /* Where one long outage holds most of the hours, many short ones make the mean no surer. */
    const double own = fmax(within / weight, trouble->squares_kept / (hours * hours));
    return (Estimate){hours / weight, own + borrowed / weight * within / cause->n};
}

/* The worst of many sites was also unlucky, so its count and its lengths are drawn toward those of
 * its cause at all sites. */
static void estimate_saving(Trouble *trouble, const CauseSums *cause, ExposureSums all) {
    trouble->usual_failures = cause->n / all.t * exposure_of(trouble->site);
    const Estimate failures = estimate_failures(trouble, cause, all);
    const Estimate length = estimate_length(trouble, cause);
    const double lost = trouble_toll(trouble).cost;
    const double expected = failures.mean * length.mean * lost / trouble->own.hours;
    const double sigma =
        sqrt(log1p(failures.variance + length.variance + OF_TIME_OF_DAY / count_of(trouble)));
    /* No saving is promised beyond what was lost. */
    const double value = fmin(lost, expected);
    const double median = value * exp(-sigma * sigma / 2);
    trouble->saving =
        (Prediction){value, {median * exp(-Z_95 * sigma), fmin(lost, median * exp(Z_95 * sigma))}};
}

/* By the low end, so that a pattern stands before one unlucky outage of the same cost. */
static int largest_saving_first(gconstpointer left, gconstpointer right) {
    const double a = (*(const Trouble *const *)left)->saving.interval.low;
    const double b = (*(const Trouble *const *)right)->saving.interval.low;
    return (a < b) - (a > b);
}

void advice_rank(Result *result, GPtrArray *troubles) {
    ExposureSums all = {0, 0};
    for (guint i = 0; i < result->sites->len; i++) {
        const double t = exposure_of(result_site(result, i));
        all = (ExposureSums){all.t + t, all.tt + t * t};
    }
    g_autoptr(GHashTable) causes = sum_causes(troubles);
    g_autoptr(GPtrArray) ranked = g_ptr_array_new();
    for (guint i = 0; i < troubles->len; i++) {
        Trouble *trouble = g_ptr_array_index(troubles, i);
        const bool stays = trouble->site->in_service.end > result->summary.window.end;
        if (stays && trouble->hours_kept > 0 && trouble_toll(trouble).cost > 0 && all.t > 0) {
            estimate_saving(trouble, g_hash_table_lookup(causes, trouble->cause), all);
            g_ptr_array_add(ranked, trouble);
        }
    }
    g_ptr_array_sort(ranked, largest_saving_first);
    result->story.advice_count = MIN(ranked->len, MOST_ADVICE);
    for (guint i = 0; i < result->story.advice_count; i++) {
        result->story.advice[i] = *(const Trouble *)g_ptr_array_index(ranked, i);
    }
}
