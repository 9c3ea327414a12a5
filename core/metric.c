#include "core/metric.h"

#include "core/text.h"
#include "core/unit.h"

#include <string.h>

static const char *const KIND_NAMES[] = {"volume", "level", "counter"};

/* The first rule with a word in the header decides, so rates stand before amounts. */
static const struct {
    const char *words;
    MetricKind kind;
    const char *unit;
} RULES[] = {
    {"gbps", METRIC_LEVEL, "Gbit/s"},
    {"mbps", METRIC_LEVEL, "Mbit/s"},
    {"kbps", METRIC_LEVEL, "kbit/s"},
    {"bps", METRIC_LEVEL, "bit/s"},
    {"tb|tbyte|tbytes|terabytes", METRIC_VOLUME, "TB"},
    {"gb|gbyte|gbytes|gigabytes", METRIC_VOLUME, "GB"},
    {"mb|mbyte|mbytes|megabytes", METRIC_VOLUME, "MB"},
    {"kb|kbyte|kbytes|kilobytes", METRIC_VOLUME, "kB"},
    {"gib", METRIC_VOLUME, "GiB"},
    {"mib", METRIC_VOLUME, "MiB"},
    {"kib", METRIC_VOLUME, "KiB"},
    {"gbit|gbits", METRIC_VOLUME, "Gbit"},
    {"mbit|mbits", METRIC_VOLUME, "Mbit"},
    {"kbit|kbits", METRIC_VOLUME, "kbit"},
    {"bit|bits", METRIC_VOLUME, "bit"},
    {"byte|bytes|octets", METRIC_VOLUME, "bytes"},
    {"user|users|subscribers|subs|ue|ues|clients|customers", METRIC_LEVEL, "users"},
    {"erl|erlang|erlangs", METRIC_LEVEL, "erlang"},
    {"speed|rate|throughput|bandwidth|utilisation|utilization|pct|percent", METRIC_LEVEL, ""},
    {"volume|vol|traffic|payload|usage|calls|attempts|packets|requests|sms", METRIC_VOLUME, ""},
};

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
    for (*kind = METRIC_VOLUME; *kind < METRIC_COUNTER; (*kind)++) {
        if (g_strcmp0(name, KIND_NAMES[*kind]) == 0) {
            return true;
        }
    }
    return g_strcmp0(name, KIND_NAMES[METRIC_COUNTER]) == 0;
}

/* A header that says nothing is taken as a level, whose mean is the plain mean of the cells. */
static Metric guess(const char *header) {
    char *name = text_slug(header);
    /* Only its case tells Mb/s from MB/s, and the name has lost that. */
    const Unit *stated = unit_in_brackets(header);
    if (stated != NULL) {
        return (Metric){name, unit_kind(stated), g_strdup(stated->name)};
    }
    for (size_t i = 0; i < G_N_ELEMENTS(RULES); i++) {
        if (!text_slug_has(name, RULES[i].words)) {
            continue;
        }
        if (RULES[i].kind == METRIC_VOLUME && text_slug_has(name, "s|sec|second")) {
            const bool has_unit = RULES[i].unit[0] != '\0';
            return (Metric){name, METRIC_LEVEL,
                            g_strconcat(RULES[i].unit, has_unit ? "/s" : "", NULL)};
        }
        return (Metric){name, RULES[i].kind, g_strdup(RULES[i].unit)};
    }
    return (Metric){name, METRIC_LEVEL, g_strdup("")};
}

bool metric_is_named_in(const char *header) {
    g_autofree char *slug = text_slug(header);
    bool is_named = text_slug_has(slug, "value|in|out|inbound|outbound|dl|ul|downlink|uplink|"
                                        "download|upload|rx|tx|load|count|avg|mean|max|prb|kpi") ||
                    g_str_has_suffix(slug, "octets");
    for (size_t i = 0; !is_named && i < G_N_ELEMENTS(RULES); i++) {
        is_named = text_slug_has(slug, RULES[i].words);
    }
    return is_named;
}

bool metric_declare(const char *name, const char *declaration, Metric *metric) {
    const char *colon = strchr(declaration, ':');
    g_autofree char *kind_name = g_strstrip(g_strndup(declaration, strcspn(declaration, ":")));
    MetricKind kind = METRIC_LEVEL;
    if (!metric_kind_parse(kind_name, &kind)) {
        return false;
    }
    *metric = guess(name);
    metric->kind = kind;
    if (colon != NULL) {
        g_free(metric->unit);
        metric->unit = g_strstrip(g_strdup(colon + 1));
    }
    return true;
}

bool metric_from_header(const char *header, Metric *metric) {
    const char *bracket = strstr(header, " [");
    if (bracket != NULL && g_str_has_suffix(header, "]") && strchr(bracket, ':') != NULL) {
        g_autofree char *name = g_strndup(header, (size_t)(bracket - header));
        g_autofree char *declaration = g_strndup(bracket + 2, strlen(bracket) - 3);
        if (metric_declare(name, declaration, metric)) {
            return true;
        }
    }
    *metric = guess(header);
    return false;
}

char *metric_header(const Metric *metric) {
    g_auto(Metric) guessed = guess(metric->name);
    if (guessed.kind == metric->kind && strcmp(guessed.unit, metric->unit) == 0) {
        return g_strdup(metric->name);
    }
    return g_strdup_printf("%s [%s:%s]", metric->name, metric_kind_name(metric->kind),
                           metric->unit);
}
