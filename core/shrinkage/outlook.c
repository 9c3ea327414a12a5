#include "core/shrinkage/outlook.h"

#include "core/shrinkage/outlier.h"
#include "core/shrinkage/unsteady.h"

#include <gsl/gsl_cdf.h>

enum { FEWEST_FOR_HOMOGENEITY = 10 };

/* Added before taking logarithms, so that seconds against minutes don't outweigh hours. */
#define LOG_OFFSET_SHARE 0.2

/* A site that was never up counts as up for this share of its time, so that it has an MTBF. */
#define LEAST_UPTIME_SHARE 0.01

/* One site's observations: their weight, sum, and sum of squares. */
typedef struct {
    double weight;
    double sum;
    double squares;
} Record;

typedef struct {
    double weight;
    double mean;
    double sites;
    double spread; /* the weighted squares of the sites' means around the mean */
    double within; /* the variance of one observation around its site's mean */
    double effective_weight;
} Analysis;

static Analysis analyse(const Record *records, size_t count) {
    Analysis analysis = {0};
    double squared_weights = 0;
    for (size_t i = 0; i < count; i++) {
        analysis.weight += records[i].weight;
        analysis.mean += records[i].weight > 0 ? records[i].sum : 0;
        analysis.sites += records[i].weight > 0;
        squared_weights += records[i].weight * records[i].weight;
    }
    analysis.mean /= analysis.weight;
    for (size_t i = 0; i < count; i++) {
        if (records[i].weight > 0) {
            const double mean = records[i].sum / records[i].weight;
            analysis.spread += records[i].weight * pow(mean - analysis.mean, 2);
            analysis.within += records[i].squares - records[i].sum * mean;
        }
    }
    analysis.within = fmax(0, analysis.within) / fmax(1, analysis.weight - analysis.sites);
    analysis.effective_weight = analysis.weight - squared_weights / analysis.weight;
    return analysis;
}

/* The variance of the sites' true means: what is left of their spread after chance. */
static double between(const Analysis *analysis) {
    const double excess = analysis->spread - (analysis->sites - 1) * analysis->within;
    return analysis->sites > 1 && excess > 0 ? excess / analysis->effective_weight : 0;
}

static double credibility(const Analysis *analysis, double weight) {
    const double signal = weight * between(analysis);
    return signal > 0 ? signal / (signal + analysis->within) : 0;
}

/* Pearson's statistic. Where sites expect few failures it varies more than a chi-square, so the
 * law is scaled to its exact variance. */
static Test test_homogeneity(const Record *records, size_t count, const Analysis *analysis) {
    const double failures = analysis->mean * analysis->weight;
    const double k = analysis->sites;
    if (k < 2 || failures < FEWEST_FOR_HOMOGENEITY - 0.5) {
        return test_too_few((int64_t)k);
    }
    double reciprocals = 0;
    for (size_t i = 0; i < count; i++) {
        reciprocals += records[i].weight > 0 ? analysis->weight / records[i].weight : 0;
    }
    const double statistic = analysis->spread / analysis->mean;
    const double variance = 2 * (k - 1) + (reciprocals - k * k - 2 * k + 2) / failures;
    const double scale = variance / (k - 1);
    return test_from_p((int64_t)k, statistic, gsl_cdf_gamma_Q(statistic, (k - 1) / scale, scale));
}

/* Returns the failures that the outlooks imply for the sites' up-time. */
static double shrink_counts(const Histories *past, const Record *records, SiteOutlook *outlooks) {
    Analysis analysis = analyse(records, past->site_count);
    analysis.within = analysis.mean; /* a Poisson count's variance is its mean */
    const double mean = analysis.mean > 0 ? analysis.mean : NAN;
    const double variance = between(&analysis);
    double implied = 0;
    for (size_t i = 0; i < past->site_count; i++) {
        const double own = records[i].sum * variance;
        outlooks[i].rate = (own + mean * mean) / (records[i].weight * variance + mean);
        outlooks[i].rate_variance = variance / (own + mean * mean);
        implied += outlooks[i].rate * to_hours(totals_uptime(past->totals[i]));
    }
    return implied;
}

static void compare_rates(const Record *records, size_t count, Pool *pool) {
    Analysis analysis = analyse(records, count);
    analysis.within = analysis.mean;
    pool->homogeneity = test_homogeneity(records, count, &analysis);
    pool->rate_cv = pool->homogeneity.verdict != VERDICT_TOO_FEW
                        ? sqrt(between(&analysis)) / analysis.mean
                        : NAN;
}

static void shrink_rates(const Histories *past, SiteOutlook *outlooks, Pool *pool) {
    const size_t count = past->site_count;
    g_autofree Record *records = g_new0(Record, count);
    for (size_t i = 0; i < count; i++) {
        const Totals totals = past->totals[i];
        records[i] = (Record){to_hours(totals_uptime(totals)), (double)totals.failures, 0};
        pool->failures += (double)totals.failures;
    }
    compare_rates(records, count, pool);
    const double failures = shrink_counts(past, records, outlooks);
    g_autofree double *unsteadiness = unsteadiness_estimate(past);
    for (size_t i = 0; i < count; i++) {
        outlooks[i].unsteadiness = unsteadiness[i];
        records[i].weight /= unsteadiness[i];
        records[i].sum /= unsteadiness[i];
    }
    /* That moves failures between sites, but must not change the network's. */
    const double implied = shrink_counts(past, records, outlooks);
    for (size_t i = 0; i < count; i++) {
        outlooks[i].rate *= failures / implied;
    }
}

static void observe(Record *record, double value) {
    *record = (Record){record->weight + 1, record->sum + value, record->squares + value * value};
}

/* Outages, with the hours that count in place of their own. */
typedef struct {
    OutageParts parts;
    const double *hours;
} Repairs;

/* Sets each MTTR to the site's relative speed of repair, as the logarithms show it. */
static void shrink_speeds(size_t count, Repairs repairs, double mttr, SiteOutlook *outlooks) {
    g_autofree Record *records = g_new0(Record, count);
    double damping = 0;
    for (size_t i = 0; i < repairs.parts.count; i++) {
        const OutagePart *part = &repairs.parts.items[i];
        if (part->is_repaired) {
            const double hours = repairs.hours[i];
            observe(&records[part->site], log(hours + LOG_OFFSET_SHARE * mttr));
            damping += hours / (hours + LOG_OFFSET_SHARE * mttr);
        }
    }
    const Analysis analysis = analyse(records, count);
    /* The offset damps a change of scale by this much on average, which is undone here. */
    damping = fmax(damping / analysis.weight, 0.5);
    /* With a repair or so a site, chance can't be told from a true difference. */
    const bool can_tell = analysis.weight - analysis.sites >= FEWEST_FOR_HOMOGENEITY;
    for (size_t i = 0; i < count; i++) {
        const double z = can_tell ? credibility(&analysis, records[i].weight) : 0;
        const double lead = z > 0 ? records[i].sum / records[i].weight - analysis.mean : 0;
        outlooks[i].mttr_hours = exp(z * lead / damping);
        outlooks[i].mttr_variance =
            can_tell ? (1 - z) * between(&analysis) / (damping * damping) : 0;
    }
}

static void shrink_means(const Totals *totals, size_t count, Repairs repairs, SiteOutlook *outlooks,
                         Pool *pool) {
    g_autofree Record *records = g_new0(Record, count);
    for (size_t i = 0; i < repairs.parts.count; i++) {
        const OutagePart *part = &repairs.parts.items[i];
        if (part->is_repaired) {
            observe(&records[part->site], repairs.hours[i] / outlooks[part->site].mttr_hours);
        }
    }
    const Analysis analysis = analyse(records, count);
    const bool can_tell = analysis.weight - analysis.sites >= FEWEST_FOR_HOMOGENEITY;
    const double square = analysis.mean * analysis.mean;
    const double overall = analysis.within + analysis.spread / fmax(1, analysis.weight - 1);
    pool->repair_variance = square > 0 ? (can_tell ? analysis.within : overall) / square : 0;
    for (size_t i = 0; analysis.mean > 0 && i < count; i++) {
        const double z = can_tell ? credibility(&analysis, records[i].weight) : 0;
        /* Unlike the records, the site's downtime includes an outage that is still open. */
        const double own = z > 0 ? totals_downtime_hours(totals[i]) / records[i].weight : 0;
        outlooks[i].mttr_hours = z * own + (1 - z) * analysis.mean * outlooks[i].mttr_hours;
        outlooks[i].mttr_variance += can_tell ? (1 - z) * between(&analysis) / square : 0;
    }
}

/* The hours taken from a site's outages before they are shrunk. */
typedef struct {
    double shared; /* the ordinary tail, which might have come anywhere */
    double shared_squares;
    double own;
    double dropped;
} Trimmed;

static void shrink_repairs(const Totals *totals, size_t count, Repairs repairs, Trimmed trimmed,
                           SiteOutlook *outlooks, Pool *pool) {
    double downtime = 0;
    for (size_t i = 0; i < count; i++) {
        downtime += totals_downtime_hours(totals[i]);
        outlooks[i].mttr_hours = NAN;
    }
    if (pool->repairs == 0) {
        return;
    }
    shrink_speeds(count, repairs, downtime > 0 ? downtime / pool->repairs : 1, outlooks);
    shrink_means(totals, count, repairs, outlooks, pool);
    /* Shrinking moves downtime between sites, but must not change the network's. */
    double implied = 0;
    for (size_t i = 0; i < count; i++) {
        implied += (double)totals[i].repairs * outlooks[i].mttr_hours;
    }
    for (size_t i = 0; i < count; i++) {
        outlooks[i].mttr_hours *= (downtime + trimmed.shared) / implied;
    }
    if (trimmed.shared > 0) {
        const double squares = (1 + pool->repair_variance) * downtime * downtime +
                               trimmed.shared_squares * pool->repairs;
        pool->repair_variance = fmax(0, squares / pow(downtime + trimmed.shared, 2) - 1);
    }
}

/* Gives the site back its outliers' hours, at a rate that repeats them once in as long a time. */
static void restore_excess(Totals seen, double excess, SiteOutlook *outlook) {
    const double uptime = fmax(to_hours(totals_uptime(seen)),
                               LEAST_UPTIME_SHARE * to_hours(seen.service - seen.planned));
    if (outlook->rate * uptime < 1) {
        outlook->rate = 1 / uptime;
    }
    outlook->mttr_hours += excess / fmax(1, outlook->rate * uptime);
}

/* `parts` are the site's. Writes the hours that count for each. */
static Trimmed trim_site(OutlierLimits limits, OutageParts parts, double *hours, Freak *freak) {
    Trimmed trimmed = {0};
    const Longest longest = outlier_find_longest(limits, parts);
    const OutagePart *part = &parts.items[longest.place];
    if (part->hours > longest.most_hours && is_outlier(limits, part)) {
        /* A lone site is in no ranking, and has no others to say what is usual. */
        const double counted = parts.has_many_sites ? longest.most_hours : part->hours;
        trimmed.own = counted - longest.ordinary_hours;
        trimmed.dropped = part->hours - counted;
        *freak = parts.has_many_sites ? (Freak){part->start, counted / part->hours} : NO_FREAK;
    } else {
        trimmed.shared = part->hours - longest.ordinary_hours;
        trimmed.shared_squares = pow(part->hours, 2) - pow(longest.ordinary_hours, 2);
    }
    for (size_t i = 0; i < parts.count; i++) {
        OutagePart each = parts.items[i];
        each.hours = hours[i] = i == longest.place ? longest.ordinary_hours : each.hours;
        if (is_outlier(limits, &each)) {
            trimmed.own += each.hours - limits.usual_hours;
            hours[i] = limits.usual_hours;
        }
    }
    return trimmed;
}

/* `totals` and `parts` stand for the past's, with their lengths or their downtimes. */
static void shrink_all_but_outliers(const Histories *past, const Totals *totals, OutageParts parts,
                                    SiteOutlook *outlooks, Pool *pool) {
    const size_t count = past->site_count;
    const OutlierLimits limits = outlier_limits(parts);
    g_autofree Totals *ordinary = g_memdup2(totals, count * sizeof *totals);
    g_autofree double *hours = g_new(double, parts.count);
    for (size_t i = 0; i < parts.count; i++) {
        hours[i] = parts.items[i].hours;
    }
    g_autofree double *excess = g_new0(double, count);
    Trimmed all = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t first = past->firsts[i];
        outlooks[i].freak = NO_FREAK;
        if (limits.usual_hours > 0 && past->firsts[i + 1] > first) {
            const OutageParts own = {&parts.items[first], past->firsts[i + 1] - first, parts.window,
                                     count > 1};
            const Trimmed trimmed = trim_site(limits, own, &hours[first], &outlooks[i].freak);
            ordinary[i].downtime -= (trimmed.shared + trimmed.own + trimmed.dropped) * HOUR;
            all.shared += trimmed.shared;
            all.shared_squares += trimmed.shared_squares;
            excess[i] = trimmed.own;
        }
    }
    shrink_repairs(ordinary, count, (Repairs){parts, hours}, all, outlooks, pool);
    for (size_t i = 0; i < count; i++) {
        if (excess[i] > 0) {
            Totals seen = totals[i];
            seen.impaired = isnan(outlooks[i].freak.share) ? seen.impaired : 0;
            restore_excess(seen, excess[i], &outlooks[i]);
        }
    }
}

/* A site may be impaired long and lightly, so its depth can't be shrunk apart from its repairs. */
static void shrink_lengths_and_downtimes(const Histories *past, const Totals *totals,
                                         OutageParts parts, SiteOutlook *outlooks, Pool *pool) {
    const size_t count = past->site_count;
    g_autofree Totals *as_full = g_memdup2(totals, count * sizeof *totals);
    for (size_t i = 0; i < count; i++) {
        as_full[i].downtime = (double)totals[i].impaired;
    }
    shrink_all_but_outliers(past, as_full, parts, outlooks, pool);
    g_autofree SiteOutlook *of_lengths = g_memdup2(outlooks, count * sizeof *outlooks);
    g_autofree OutagePart *shortened = g_memdup2(parts.items, parts.count * sizeof(OutagePart));
    for (size_t i = 0; i < parts.count; i++) {
        shortened[i].hours = part_downtime_hours(&parts.items[i]);
    }
    parts.items = shortened;
    shrink_all_but_outliers(past, totals, parts, outlooks, pool);
    for (size_t i = 0; i < count; i++) {
        const double downtime = outlooks[i].mttr_hours;
        if (of_lengths[i].mttr_hours > downtime) {
            outlooks[i].mttr_hours = of_lengths[i].mttr_hours;
            outlooks[i].depth = downtime / of_lengths[i].mttr_hours;
        }
    }
}

Pool outlook_fit(const Histories *past, SiteOutlook *outlooks) {
    const Totals *totals = past->totals;
    Pool pool = {0};
    bool has_depths = false;
    for (size_t i = 0; i < past->site_count; i++) {
        outlooks[i] = (SiteOutlook){.depth = 1};
        pool.repairs += (double)totals[i].repairs;
        has_depths |= totals[i].downtime < (double)totals[i].impaired;
    }
    shrink_rates(past, outlooks, &pool);
    (has_depths ? shrink_lengths_and_downtimes : shrink_all_but_outliers)(past, totals, past->parts,
                                                                          outlooks, &pool);
    return pool;
}
