/* How one source's files are to be read. */
#pragma once

#include "core/metric.h"
#include "core/number.h"
#include "core/progress.h"
#include "core/records.h"
#include "core/stamp.h"
#include "ingest/settings/roles.h"

typedef struct {
    RecordKind kind;
    Role role;
    char *column;
} Mapping;

typedef enum {
    FILTER_ONLY,
    FILTER_SKIP,
    FILTER_DEPTH,
    FILTER_EXCUSE,
    FILTER_BY,
    FILTER_USES
} FilterUse;

/* The name of its option. */
const char *filter_use_name(FilterUse use);

/* A rule for the rows that have some value in a column. */
typedef struct {
    RecordKind kind;
    char *column;
    char *pattern; /* the key of a value, in which * stands for any text */
    FilterUse use;
    char *text; /* as it was given */
    double depth;
} Filter;

typedef enum { STAMPS_BY_HEADER, STAMPS_AT_START, STAMPS_AT_END } StampPlace;

typedef struct {
    char *source; /* a config section, or empty for the command line */
    Zone *zone;
    GArray *mappings; /* of Mapping */
    Metrics *metrics; /* those that were declared */
    GStrv planned;    /* keys of the labels that mark planned work; NULL: the usual words */
    bool measures_depth;
    DateOrder date_order;
    DecimalMark decimal_mark;
    char *encoding;       /* NULL: detect it */
    char *site_name;      /* NULL: from the file's name */
    double duration_unit; /* in seconds; 0: from the header */
    double max_reject_share;
    Instant now;
    bool reads_all; /* also files that were loaded before */
    guint threads;  /* 0: one for each core */
    Progress progress;
    GArray *filters;       /* of Filter */
    GPtrArray *down_words; /* keys of a log's states, besides the usual ones */
    GPtrArray *up_words;
    char *sheet;          /* NULL: the one that fits best */
    char *wide_metric;    /* set where each traffic column is a site */
    char *site_separator; /* NULL: split only what is plainly a list; empty: never split */
    StampPlace stamp_place;
    Seconds interval;      /* of samples stamped at their end; 0: from the file */
    GHashTable *top_paths; /* of a section: the files that this run loads outside any; not owned */
} IngestSettings;

/* With the defaults. Takes over the zone. */
IngestSettings *ingest_settings_new(const char *source, Zone *zone, Instant now);
void ingest_settings_free(IngestSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IngestSettings, ingest_settings_free)

/* From 0 to 1, or a percentage. */
MUST_CHECK bool depth_parse(const char *text, double *depth);

/* KIND.ROLE=COLUMN */
MUST_CHECK bool ingest_settings_map(IngestSettings *settings, const char *text, GError **error);
/* NAME=KIND[:UNIT] */
MUST_CHECK bool ingest_settings_declare(IngestSettings *settings, const char *text, GError **error);
/* [KIND.]COLUMN=VALUE, where the kind is tickets unless it is given. A depth adds :SHARE, and
 * --by is a bare COLUMN, which every value fits. */
MUST_CHECK bool ingest_settings_filter(IngestSettings *settings, const char *text, FilterUse use,
                                       GError **error);
/* The first call replaces the usual words. */
void ingest_settings_add_planned(IngestSettings *settings, const char *value);

/* All that decides how a file of this kind is read, as lines of a config file. The first
 * names `path`, unless that is NULL. */
char *ingest_settings_describe(const IngestSettings *settings, RecordKind kind, const char *path);

/* The key's first value in such a description, or NULL. */
char *ingest_settings_value(const char *description, const char *key);
