#include "fit/traffic/periodicity.h"

#include "core/week.h"

enum { FEWEST_DAYS = 3, FEWEST_WEEKS = 2, FEWEST_VALUES = 12 };

/* Traffic with a daily pattern is called weekly only on stronger evidence than this. */
#define WEEKLY_SIGNIFICANCE 0.01
/* Of the variance of a series whose values differ only by rounding, relative to their square. */
#define ROUNDING 1e-20

/* Cycles a day; cycles a week, which show a weekend's level (1 to 4) and its shape (5 to 9). */
static const size_t DAILY_HARMONICS[] = {1, 2, 3, 4};
static const size_t WEEKLY_HARMONICS[] = {1, 2, 3, 4, 5, 6, 8, 9};

typedef struct {
    double *values; /* NaN where missing */
    size_t length;
    size_t present;
    size_t step_hours;
    size_t day;   /* in values */
    size_t cycle; /* a week, or a day where there are too few weeks */
} Series;

static size_t choose_step(Seconds step) {
    size_t hours = 1;
    while (hours <= HOURS_PER_DAY &&
           (HOURS_PER_DAY % hours != 0 || to_hours(step - step / 8) > (double)hours)) {
        hours++;
    }
    return hours;
}

static double block_mean(const Hourly *hourly, size_t first, size_t count) {
    double sum = 0;
    double weight = 0;
    for (size_t i = first; i < first + count; i++) {
        sum += hourly->sums[i];
        weight += hourly->weights[i];
    }
    return weight > 0 ? sum / weight : NAN;
}

/* The latest whole weeks or days. The length is 0 if there are too few. */
static Series cut_series(const Hourly *hourly, size_t most_weeks) {
    size_t first = 0;
    size_t end = hourly->count;
    while (end > 0 && hourly->weights[end - 1] == 0) {
        end--;
    }
    while (first < end && hourly->weights[first] == 0) {
        first++;
    }
    Series series = {.step_hours = choose_step(hourly->step)};
    /* A few hours missing at an end must not cost a whole week. */
    const size_t hours = end - first + HOURS_PER_DAY / 4;
    const bool has_weeks = hours >= (size_t)FEWEST_WEEKS * HOURS_PER_WEEK;
    if (hours < (size_t)FEWEST_DAYS * HOURS_PER_DAY || series.step_hours > HOURS_PER_DAY) {
        return series;
    }
    const size_t unit = has_weeks ? HOURS_PER_WEEK : HOURS_PER_DAY;
    series.day = HOURS_PER_DAY / series.step_hours;
    series.cycle = unit / series.step_hours;
    series.length =
        MIN(hours / unit * unit, most_weeks * (size_t)HOURS_PER_WEEK) / series.step_hours;
    series.values = g_new(double, series.length);
    for (size_t i = 0; i < series.length; i++) {
        const size_t back = (series.length - i) * series.step_hours;
        series.values[i] = back <= end ? block_mean(hourly, end - back, series.step_hours) : NAN;
        series.present += isnan(series.values[i]) ? 0 : 1;
    }
    return series;
}

static double sum_known(const double *values, size_t length, double *count) {
    double sum = 0;
    size_t known = 0;
    for (size_t i = 0; i < length; i++) {
        sum += isnan(values[i]) ? 0 : values[i];
        known += isnan(values[i]) ? 0 : 1;
    }
    *count = (double)known;
    return sum;
}

/* Writes the series less the mean of each place in a cycle. Returns the degrees of freedom left. */
static double remove_cycle(const Series *series, size_t cycle, double *rest) {
    double means[HOURS_PER_WEEK] = {0};
    double counts[HOURS_PER_WEEK] = {0};
    double freedom = (double)series->present;
    if (cycle == 1) {
        means[0] = sum_known(series->values, series->length, &counts[0]);
    }
    /* The series is whole cycles. Taken one by one, several places can be added at once. */
    for (size_t first = 0; cycle > 1 && first < series->length; first += cycle) {
        const double *values = series->values + first;
        for (size_t place = 0; place < cycle; place++) {
            means[place] += isnan(values[place]) ? 0 : values[place];
            counts[place] += isnan(values[place]) ? 0 : 1.0;
        }
    }
    for (size_t place = 0; place < cycle; place++) {
        means[place] /= counts[place];
        freedom -= counts[place] > 0;
    }
    for (size_t i = 0, place = 0; i < series->length;
         i++, place = place + 1 < cycle ? place + 1 : 0) {
        rest[i] = series->values[i] - means[place];
    }
    return freedom;
}

static double sum_products(const double *values, size_t length, size_t lag, double *count) {
    double sum = 0;
    size_t known = 0;
    for (size_t i = lag; i < length; i++) {
        const double product = values[i] * values[i - lag];
        sum += isnan(product) ? 0 : product;
        known += isnan(product) ? 0 : 1;
    }
    *count = (double)known;
    return sum;
}

static double variance_around(const Series *series, size_t cycle, double *scratch) {
    double count = 0;
    const double freedom = remove_cycle(series, cycle, scratch);
    return freedom > 0 ? sum_products(scratch, series->length, 0, &count) / freedom : NAN;
}

/* The slope comes from differences a cycle apart, which the pattern itself can't bias. */
static void remove_growth(Series *series) {
    double sum = 0;
    double count = 0;
    for (size_t i = series->cycle; i < series->length; i++) {
        const double change = series->values[i] - series->values[i - series->cycle];
        sum += isnan(change) ? 0 : change;
        count += !isnan(change);
    }
    const double slope = count > 0 ? sum / count / (double)series->cycle : 0;
    for (size_t i = 0; i < series->length; i++) {
        series->values[i] -= slope * (double)i;
    }
}

/* How much of the noise carries over from one value to the next. */
static double memory_of(const Series *series, double *scratch) {
    double pairs = 0;
    double count = 0;
    (void)remove_cycle(series, series->cycle, scratch);
    const double lagged = sum_products(scratch, series->length, 1, &pairs);
    const double squares = sum_products(scratch, series->length, 0, &count);
    /* With few neighbouring pairs, whitening would throw most of the data away. */
    return squares > 0 && pairs >= count / 4 ? CLAMP(lagged / pairs / (squares / count), 0, 1) : 0;
}

typedef struct {
    const size_t *harmonics;
    size_t count;
    size_t period;  /* in values */
    size_t removed; /* the cycle to take out first, so that gaps can't spread it */
} Hypothesis;

/* The least p-value of the harmonics, times their number; NaN if the step is too long for any. */
static bool test_harmonics(const Series *series, Hypothesis hypothesis, double memory, double floor,
                           Fourier *fourier, double *p, GError **error) {
    g_autofree double *white = g_new(double, series->length);
    (void)remove_cycle(series, hypothesis.removed, white);
    for (size_t i = series->length; memory > 0 && i-- > 0;) {
        white[i] = i > 0 ? white[i] - memory * white[i - 1] : NAN;
    }
    Spectrum spectrum;
    if (!spectrum_of(fourier, white, series->length, &spectrum, error)) {
        return false;
    }
    double least = 1;
    size_t tried = 0;
    for (; tried < hypothesis.count && 2 * hypothesis.harmonics[tried] <= hypothesis.period;
         tried++) {
        const size_t k = hypothesis.harmonics[tried] * (series->length / hypothesis.period);
        least = fmin(least, spectrum_peak_p(spectrum, k, series->length / series->cycle, floor));
    }
    *p = tried > 0 ? fmin(1, least * (double)tried) : NAN;
    return true;
}

/* A few weeks of data fix a period no better than this. */
static double to_three_digits(double hours) {
    const double scale = pow(10, 2 - floor(log10(hours)));
    return round(hours * scale) / scale;
}

static void conclude(Periodicity *result, size_t present) {
    const double tests = !isnan(result->daily_p) + !isnan(result->weekly_p);
    if (tests == 0) {
        *result = PERIODICITY_UNKNOWN;
        return;
    }
    result->test = test_from_p((int64_t)present, NAN,
                               fmin(1, tests * fmin(result->daily_p, result->weekly_p)));
    const bool is_daily = result->daily_p * tests < SIGNIFICANCE;
    if (result->test.verdict == VERDICT_REJECTED) {
        result->period_hours =
            !is_daily || result->weekly_p < WEEKLY_SIGNIFICANCE ? HOURS_PER_WEEK : HOURS_PER_DAY;
    }
}

bool periodicity_test(const Hourly *hourly, PeriodicityRules rules, Fourier *fourier,
                      Periodicity *periodicity, GArray *points, GError **error) {
    *periodicity = PERIODICITY_UNKNOWN;
    Series series = cut_series(hourly, rules.most_weeks);
    g_autofree double *values = series.values;
    g_autofree double *scratch = g_new(double, series.length);
    if (series.present < MAX(FEWEST_VALUES, 2 * series.day)) {
        return true;
    }
    double count = 0;
    const double floor = ROUNDING * sum_products(values, series.length, 0, &count) * count;
    const double variance = variance_around(&series, 1, scratch);
    const bool varies = variance * count * count > floor;
    const double unexplained = variance_around(&series, series.cycle, scratch) / variance;
    periodicity->strength = varies && !isnan(unexplained) ? fmax(0, 1 - unexplained) : NAN;
    remove_growth(&series);
    const double memory = memory_of(&series, scratch);
    const Hypothesis daily = {DAILY_HARMONICS, G_N_ELEMENTS(DAILY_HARMONICS), series.day, 1};
    const Hypothesis weekly = {WEEKLY_HARMONICS, G_N_ELEMENTS(WEEKLY_HARMONICS), series.cycle,
                               series.day};
    Spectrum spectrum;
    if (!test_harmonics(&series, daily, memory, floor, fourier, &periodicity->daily_p, error) ||
        (series.cycle > series.day &&
         !test_harmonics(&series, weekly, memory, floor, fourier, &periodicity->weekly_p, error)) ||
        !spectrum_of(fourier, values, series.length, &spectrum, error)) {
        return false;
    }
    if (varies) {
        const double step = (double)series.step_hours;
        periodicity->dominant_hours =
            to_three_digits((double)series.length * step / spectrum_dominant(spectrum));
        spectrum_add_points(spectrum, step, rules.metric, rules.most_points, points);
    }
    conclude(periodicity, series.present);
    return true;
}
