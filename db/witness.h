/* What the last fit's traffic said of its tickets. docs/witness.md defines the figures. */
#pragma once

#include "core/figures.h"
#include "db/database.h"

/* The cause of an outage that counts though only traffic shows it. */
#define UNTICKETED_CAUSE "(no ticket)"

typedef struct {
    double checked_share;
    Seconds clock_offset; /* by which the tickets are late */
    bool counts_unticketed;
    int64_t telling_sites;
    double collector_gap_hours;
    double cut_off_hours; /* of darkness that a ticket upstream explains */
} WitnessSummary;

/* A curve has a point for each of six hours before and after the starts, and then the ends. */
enum { DIP_SIDE = 6, DIP_POINTS = 4 * DIP_SIDE };

/* From the start or the end to the middle of the point's hour. */
static inline Seconds curve_offset(int point) {
    return (point % (2 * DIP_SIDE) - DIP_SIDE) * HOUR + HOUR / 2;
}

typedef struct {
    ScopeKind kind; /* the network, a cause or a severity */
    const char *name;
    int64_t tickets;
    Prediction depth; /* unknown where traffic can't tell */
    double counted;
    double curve[DIP_POINTS]; /* of a cause: traffic over the expected; NaN where not known */
} MeasuredDepth;

typedef struct {
    SiteId site;
    const char *site_name;
    Span span;
    double hours; /* within the window, as is the loss */
    double lost;  /* of the lead metric */
} Unticketed;

typedef struct {
    SiteId site;
    const char *site_name;
    Span span; /* of the ticket, as it counts */
    Instant traffic_back;
    bool was_open;
    const char *ticket_id;
    double hours;  /* of the ticket after that, within the window */
    double demand; /* of the lead metric in those hours */
} Contradiction;

enum { SKETCH_HOURS = 14 * 24 };

typedef struct {
    Instant start;
    guint hours;
    bool is_counter; /* it shows the cells' availability, and not traffic */
    double peak;
    uint8_t actual[SKETCH_HOURS]; /* in percent of the peak */
    uint8_t expected[SKETCH_HOURS];
} TrafficSketch;

MUST_CHECK bool db_witness_clear(Db *db, GError **error);
MUST_CHECK bool db_witness_write(Db *db, const WitnessSummary *summary, GError **error);
MUST_CHECK bool db_measured_depth_write(Db *db, const MeasuredDepth *measured, GError **error);
MUST_CHECK bool db_unticketed_write(Db *db, const Unticketed *outage, GError **error);
MUST_CHECK bool db_contradiction_write(Db *db, const Contradiction *one, GError **error);
MUST_CHECK bool db_sketch_write(Db *db, SiteId site, const TrafficSketch *sketch, GError **error);

/* Leaves `summary` as it is if there is none. */
MUST_CHECK bool db_witness_read(Db *db, WitnessSummary *summary, bool *is_found, GError **error);
/* These append to their arrays: the network's depth first, and the lists costliest first. */
MUST_CHECK bool db_measured_depths_read(Db *db, GArray *depths, GStringChunk *texts,
                                        GError **error);
MUST_CHECK bool db_unticketed_read(Db *db, GArray *outages, GStringChunk *texts, GError **error);
MUST_CHECK bool db_contradictions_read(Db *db, GArray *all, GStringChunk *texts, GError **error);
/* It has no hours if the site has none. */
MUST_CHECK bool db_sketch_read(Db *db, SiteId site, TrafficSketch *sketch, GError **error);

/* Adds to a set of strings the sources whose latest tickets were loaded with `--depth measured`. */
MUST_CHECK bool db_measuring_sources_read(Db *db, GHashTable *sources, GError **error);
