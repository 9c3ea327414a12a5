/* What a fit finds out. A figure that can't be estimated is NaN. docs/methods.md defines them. */
#pragma once

#include "core/records.h"

#include <math.h>

/* Every interval is a 95% one, and every test has a level of 5%. */
#define SIGNIFICANCE 0.05

typedef struct {
    double low;
    double high;
} Interval;

#define INTERVAL_UNKNOWN ((Interval){NAN, NAN})

typedef struct {
    double value;
    Interval interval;
} Prediction;

#define PREDICTION_UNKNOWN ((Prediction){NAN, {NAN, NAN}})

typedef enum { VERDICT_TOO_FEW, VERDICT_CONSISTENT, VERDICT_REJECTED, VERDICT_COUNT } Verdict;

extern const char *const VERDICT_NAMES[VERDICT_COUNT];
/* For periodicity, where the hypothesis under test is that there is none. */
extern const char *const PERIODICITY_NAMES[VERDICT_COUNT];

typedef struct {
    int64_t n;
    double statistic;
    double p;
    Verdict verdict;
} Test;

static inline Test test_too_few(int64_t n) {
    return (Test){n, NAN, NAN, VERDICT_TOO_FEW};
}

static inline Test test_from_p(int64_t n, double statistic, double p) {
    return (Test){n, statistic, p, p < SIGNIFICANCE ? VERDICT_REJECTED : VERDICT_CONSISTENT};
}

typedef struct {
    Test test;
    double cv;
    double weibull_shape;
} Exponentiality;

typedef struct {
    Test test;
    double shape;
} FailureTrend;

typedef enum { LAW_NONE, LAW_EXPONENTIAL, LAW_LOGNORMAL, LAW_WEIBULL, LAW_COUNT } RepairLaw;

extern const char *const LAW_NAMES[LAW_COUNT];

/* The scale is in hours: the mean, the median or Weibull's own. The shape is 1, sigma or its own.
 */
typedef struct {
    double scale;
    double shape;
    double aic;
} LawFit;

typedef struct {
    int64_t n;
    int64_t censored;
    double median_hours;
    double p90_hours;
    double p99_hours;
    double quick_share;
    LawFit laws[LAW_COUNT];
    RepairLaw best;
    double best_distance; /* the largest gap between the best law's curve and the data's */
} RepairTimes;

/* The share of repairs that the law expects to take longer. */
double law_survival(RepairLaw law, LawFit fit, double hours);

typedef struct {
    double mtbf_hours;
    double mttr_hours;
    double availability;
    double mean_depth;
} Outlook;

/* For the models, whose units are up or down: full outages that come as often and lose as much. */
static inline Outlook outlook_as_full_outages(Outlook outlook) {
    const double spared =
        outlook.mean_depth < 1 ? outlook.mttr_hours * (1 - outlook.mean_depth) : 0;
    return (Outlook){outlook.mtbf_hours + spared, outlook.mttr_hours - spared, outlook.availability,
                     1};
}

typedef struct {
    Test test;
    double daily_p;
    double weekly_p;
    double period_hours;
    double dominant_hours;
    double strength;
} Periodicity;

#define PERIODICITY_UNKNOWN ((Periodicity){{0, NAN, NAN, VERDICT_TOO_FEW}, NAN, NAN, NAN, NAN, NAN})

typedef struct {
    Interval loss;
    Periodicity periodicity;
    double outlook_loss;
    Prediction forecast_lost;
    double repeats_lost;
} MetricFigures;

/* What a set of figures is about. Causes and severities are the labels that tickets carry. */
typedef enum {
    SCOPE_CAUSE,
    SCOPE_SEVERITY,
    SCOPE_DETAIL, /* a value in a column that --by names */
    SCOPE_GROUP,
    SCOPE_SITE,
    SCOPE_NETWORK,
    SCOPE_COUNT
} ScopeKind;

enum { LABEL_KINDS = SCOPE_SEVERITY + 1 };

/* Whether it is of some of the tickets, and not of some of the sites. */
static inline bool scope_is_of_tickets(ScopeKind kind) {
    return kind <= SCOPE_DETAIL;
}

extern const char *const SCOPE_NAMES[SCOPE_COUNT];

/* This column of the site list holds a site's own availability target, and is no group. */
#define TARGET_COLUMNS "target|target_pct|availability_target|target_availability"

/* The rarest causes or severities are gathered under this label. */
#define OTHER_LABELS "(other)"

typedef enum { PLOT_GAPS, PLOT_REPAIRS, PLOT_SPECTRUM, PLOT_COUNT } PlotKind;

extern const char *const PLOT_NAMES[PLOT_COUNT];

typedef struct {
    PlotKind kind;
    int metric; /* of a spectrum; else -1 */
    double x;
    double y;
} PlotPoint;

/* A failure is a repeat if it starts within this time of the end of the site's last outage. */
#define REPEAT_TIME DAY

typedef struct {
    Test test; /* of the failures that follow another: are more of them repeats than by chance? */
    int64_t count;
    double by_chance; /* with storms allowed for; NaN in a fit from before repeats were counted */
    double downtime_hours;
} Repeats;

/* The share of the repeats, and so of their cost, that chance does not explain. */
static inline double repeats_excess_share(const Repeats *repeats) {
    return repeats->count > 0 ? fmax(0, 1 - repeats->by_chance / (double)repeats->count) : 0;
}

/* A site's one outage that is so long that only a share of it counts toward what lies ahead. */
typedef struct {
    Instant start;
    double share; /* NaN if there is none */
} Freak;

#define NO_FREAK ((Freak){0, NAN})

static inline double freak_share_of(Freak freak, Instant outage_start) {
    return outage_start == freak.start && !isnan(freak.share) ? freak.share : 1;
}

typedef struct {
    ScopeKind kind;
    SiteId site;
    const char *column; /* of a group or a detail; else empty */
    const char *name;
    int64_t site_count;
    Reliability reliability;
    Interval mtbf_clustered; /* known only where failures come in bursts */
    Interval mttr;
    Exponentiality exponential;
    FailureTrend trend;
    RepairTimes repair;
    Outlook outlook;
    Prediction forecast_failures;
    Prediction forecast_downtime;
    Repeats repeats;
    Freak freak;
    MetricFigures *metrics;
    GArray *points; /* of PlotPoint */
} Figures;

/* The interval to show people: the exact one, unless bursts make it too narrow. */
static inline Interval figures_mtbf_interval(const Figures *figures) {
    return isnan(figures->mtbf_clustered.low)
               ? (Interval){figures->reliability.mtbf_low, figures->reliability.mtbf_high}
               : figures->mtbf_clustered;
}

/* Sets all but the scope's identity to unknown, and makes room for the metrics and points. */
void figures_init(Figures *figures, guint metric_count);
void figures_clear(Figures *figures);

/* An array of Figures, which owns their metrics and points. */
GArray *figures_array_new(void);

/* The failure rate is base + slope x load, where `share` of it moves with the load. */
typedef struct {
    Test test;
    double share;
    double base_rate;
    double slope;
} LoadDependence;

typedef struct {
    Prediction predicted;
    double actual;
} Trial;

static inline bool trial_has_run(const Trial *trial) {
    return !isnan(trial->predicted.interval.low);
}

static inline bool trial_has_missed(const Trial *trial) {
    return trial->actual < trial->predicted.interval.low ||
           trial->actual > trial->predicted.interval.high;
}

/* What is lost is of the lead metric. */
typedef enum { TRIED_FAILURES, TRIED_DOWNTIME, TRIED_LOST, TRIED_COUNT } Tried;

typedef struct {
    Span span; /* fitted before it, tried in it */
    Trial trials[TRIED_COUNT];
} Backtest;

enum { MOST_BACKTESTS = 12 };

/* The latest first. With a count of 0, the first still says where it would have lain. */
typedef struct {
    Backtest items[MOST_BACKTESTS];
    int count;
} Backtests;

typedef struct {
    Test homogeneity;
    double rate_cv;
    LoadDependence load;
    double burstiness; /* the variance of daily failures over that of independent ones */
    Backtests backtests;
} NetworkChecks;
