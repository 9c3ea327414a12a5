#include "ingest/layout/wide.h"

#include "core/measure.h"
#include "core/text.h"
#include "db/sites.h"

#include <string.h>

/* Among many sites, a few may be called such things as "Rate Hill". */
enum { COLUMNS_PER_CHANCE_WORD = 4, LONGEST_CODE = 3 };

typedef struct {
    guint sites;   /* headers that name a site of the list, the tickets or earlier traffic */
    guint metrics; /* other headers that read like a metric */
    guint declared;
} Evidence;

char *wide_site_name(const char *header) {
    char *name = g_strdup(header);
    char *bracket = strrchr(name, g_str_has_suffix(name, "]") ? '[' : '(');
    if (bracket != NULL && bracket > name && unit_in_brackets(header) != NULL) {
        *bracket = '\0';
    }
    return g_strchomp(name);
}

/* FR and DB-1 are more likely sites than a failure rate and decibels. */
static bool reads_like_metric(const char *header) {
    g_autofree char *words = text_words(header);
    const Measure measure = meaning_of(header, NULL).measure;
    size_t letters = 0;
    for (const char *at = words; *at != '\0'; at++) {
        letters += *at != '_' && !g_ascii_isdigit(*at);
    }
    return measure_is_traffic(measure) || (measure != MEASURE_UNKNOWN && letters > LONGEST_CODE) ||
           text_slug_has(words, "value|in|out|inbound|outbound|dl|ul|downlink|uplink|download|"
                                "upload|rx|tx|load|count|avg|mean|max|prb|pct|kpi|bandwidth");
}

static bool weigh(Db *db, const IngestSettings *settings, const char *header, Evidence *evidence,
                  GError **error) {
    g_autofree char *name = wide_site_name(header);
    SiteStanding standing = SITE_UNKNOWN;
    if (!db_site_standing(db, name, &standing, error)) {
        return false;
    }
    g_auto(Metric) metric = {0};
    evidence->declared += metric_declared_in(header, settings->metrics, &metric);
    evidence->sites += standing != SITE_UNKNOWN;
    evidence->metrics += standing == SITE_UNKNOWN && reads_like_metric(header);
    return true;
}

bool wide_detect(Db *db, const IngestSettings *settings, const Columns *columns,
                 const char **metric, Notices *notices, GError **error) {
    const Metrics *declared = settings->metrics;
    const bool has_sites = columns_have(columns, ROLE_SITE);
    *metric = has_sites ? NULL : settings->wide_metric;
    if (*metric != NULL || has_sites || columns_have(columns, ROLE_CELL) ||
        settings->site_name != NULL || columns->layout != NULL) {
        return true;
    }
    Evidence evidence = {0};
    const guint count = columns->values->len;
    for (guint i = 0; i < count; i++) {
        if (!weigh(db, settings, columns->header->cells[columns_value(columns, i)->index],
                   &evidence, error)) {
            return false;
        }
    }
    const bool is_plain = evidence.sites > evidence.metrics;
    const bool is_likely = count > 1 && !columns->are_values_mapped &&
                           evidence.metrics * COLUMNS_PER_CHANCE_WORD < count;
    if (evidence.declared == 0 && (is_plain || is_likely)) {
        *metric = declared->len == 1 ? metrics_at(declared, 0)->name : "value";
        notices_add(notices, is_plain ? SEVERITY_NOTE : SEVERITY_WARNING, "wide_guessed",
                    "took each column as a site, with the metric '%s'; --wide METRIC names that, "
                    "and --site-name NAME says the columns are metrics of one site.",
                    *metric);
    } else if (evidence.declared == 0 && count > 1) {
        notices_add(notices, SEVERITY_NOTE, "wide_guessed",
                    "took each column as a metric; --wide METRIC says that each is a site.");
    }
    return true;
}
