#include "core/metric.h"

#include "core/duration.h"
#include "core/measure.h"
#include "core/text.h"

#include <string.h>

static const char *const KIND_NAMES[] = {"volume",       "level",    "counter",
                                         "availability", "downtime", "unused"};

void metric_clear(Metric *metric) {
    g_clear_pointer(&metric->name, g_free);
    g_clear_pointer(&metric->unit, g_free);
}

static void clear_element(gpointer metric) {
    metric_clear(metric);
}

Metrics *metrics_new(void) {
    Metrics *metrics = g_array_new(FALSE, FALSE, sizeof(Metric));
    g_array_set_clear_func(metrics, clear_element);
    return metrics;
}

void metrics_add(Metrics *metrics, const char *name, MetricKind kind, const char *unit) {
    const Metric metric = {g_strdup(name), kind, g_strdup(unit)};
    g_array_append_val(metrics, metric);
}

int metrics_find(const Metrics *metrics, const char *name) {
    for (guint i = 0; i < metrics->len; i++) {
        if (strcmp(metrics_at(metrics, i)->name, name) == 0) {
            return (int)i;
        }
    }
    return -1;
}

const char *metric_kind_name(MetricKind kind) {
    return KIND_NAMES[kind];
}

bool metric_kind_parse(const char *name, MetricKind *kind) {
    for (*kind = METRIC_VOLUME; *kind < METRIC_UNUSED; (*kind)++) {
        if (g_strcmp0(name, KIND_NAMES[*kind]) == 0) {
            return true;
        }
    }
    return g_strcmp0(name, KIND_NAMES[METRIC_UNUSED]) == 0;
}

/* Availability is a share and downtime is seconds, unless the header says otherwise. */
static const char *unit_of_evidence(const char *header, MetricKind kind, const Unit *shown) {
    g_autofree char *words = text_words(header);
    const char *last = strrchr(words, '_');
    const double seconds = last != NULL ? duration_unit(last + 1) : 0;
    if (strchr(header, '%') != NULL || (shown != NULL && shown->dimension == DIMENSION_SHARE) ||
        text_slug_has(words, "pct|percent|percentage|rate|ratio|taux|tasa|taxa")) {
        return "%";
    }
    if (seconds == MINUTE || seconds == HOUR) {
        return seconds == MINUTE ? "min" : "h";
    }
    return kind == METRIC_DOWNTIME || seconds == 1 || text_slug_has(words, "dur|duration|time")
               ? "s"
               : "%";
}

Metric metric_guess(const char *header, const Unit *shown, bool is_traffic) {
    const Meaning meaning = meaning_of(header, shown);
    if (is_traffic || !measure_is_evidence(meaning.measure)) {
        return (Metric){text_slug(header), meaning.kind, g_strdup(meaning.unit)};
    }
    const MetricKind kind =
        meaning.measure == MEASURE_DOWNTIME ? METRIC_DOWNTIME : METRIC_AVAILABILITY;
    return (Metric){text_slug(header), kind, g_strdup(unit_of_evidence(header, kind, shown))};
}

bool metric_declare(const char *name, const char *declaration, Metric *metric) {
    const char *colon = strchr(declaration, ':');
    g_autofree char *kind_name = g_strstrip(g_strndup(declaration, strcspn(declaration, ":")));
    MetricKind kind = METRIC_LEVEL;
    if (!metric_kind_parse(kind_name, &kind)) {
        return false;
    }
    const bool is_evidence = metric_kind_is_evidence(kind);
    const char *usual =
        is_evidence ? unit_of_evidence(name, kind, NULL) : meaning_of(name, NULL).unit;
    const bool has_unit = colon != NULL && (colon[1] != '\0' || !is_evidence);
    *metric = (Metric){text_slug(name), kind, g_strstrip(g_strdup(has_unit ? colon + 1 : usual))};
    return !is_evidence || strcmp(metric->unit, "%") == 0 || duration_unit(metric->unit) > 0;
}

bool metric_declared_in(const char *header, const Metrics *declared, Metric *metric) {
    const char *bracket = strstr(header, " [");
    bool is_declared = false;
    if (bracket != NULL && g_str_has_suffix(header, "]") && strchr(bracket, ':') != NULL) {
        g_autofree char *name = g_strndup(header, (size_t)(bracket - header));
        g_autofree char *declaration = g_strndup(bracket + 2, strlen(bracket) - 3);
        is_declared = metric_declare(name, declaration, metric);
    }
    g_autofree char *name = is_declared ? g_strdup(metric->name) : text_slug(header);
    const int place = metrics_find(declared, name);
    if (place >= 0 || !is_declared) {
        metric_clear(metric);
        const Metric *given = place >= 0 ? metrics_at(declared, (guint)place) : NULL;
        *metric = (Metric){g_steal_pointer(&name), given != NULL ? given->kind : METRIC_LEVEL,
                           g_strdup(given != NULL ? given->unit : "")};
    }
    return is_declared || place >= 0;
}

char *metric_header(const Metric *metric) {
    g_auto(Metric) guessed = metric_guess(metric->name, NULL, false);
    if (guessed.kind == metric->kind && strcmp(guessed.unit, metric->unit) == 0 &&
        meaning_of(metric->name, NULL).measure <= MEASURE_EVENTS) {
        return g_strdup(metric->name);
    }
    return g_strdup_printf("%s [%s:%s]", metric->name, metric_kind_name(metric->kind),
                           metric->unit);
}

static int metric_rank(const Metric *metric) {
    enum { PER_MEASURE = 100, FOR_PEAK = 50 };
    const Meaning meaning = meaning_of(metric->name, unit_find(metric->unit));
    Measure measure = meaning.measure;
    /* A declared kind says more than the name. */
    if (metric_is_amount(metric) && meaning.kind == METRIC_LEVEL && measure <= MEASURE_UNKNOWN) {
        measure = MEASURE_DATA;
    } else if (!metric_is_amount(metric) && measure == MEASURE_DATA) {
        measure = MEASURE_DATA_RATE;
    }
    /* Users and a rate of data are as good as each other. */
    measure = measure == MEASURE_DATA_RATE ? MEASURE_USERS : measure;
    return PER_MEASURE * (int)measure + FOR_PEAK * meaning.is_peak + meaning.narrowness;
}

int metrics_find_lead(const Metrics *metrics, const char *unit) {
    int lead = -1;
    int best = G_MAXINT;
    for (guint i = 0; i < metrics->len; i++) {
        const Metric *metric = metrics_at(metrics, i);
        const int rank =
            unit == NULL || strcmp(metric->unit, unit) == 0 ? metric_rank(metric) : G_MAXINT;
        lead = rank < best ? (int)i : lead;
        best = MIN(best, rank);
    }
    return lead;
}
