/* Rows of traffic to samples in the buffer. */
#pragma once

#include "ingest/traffic/lengths.h"
#include "ingest/traffic/metrics.h"
#include "ingest/traffic/sample_buffer.h"

/* A site and cell as the file spells them. It has one queue; or, since a counter's reading has a
 * time of its own, one for each value column. */
typedef struct Outlet Outlet;
struct Outlet {
    Outlet *next; /* the one whose row followed last time, and most likely will again */
    const char *key;
    size_t key_length;
    SampleQueue *queues[];
};

typedef struct {
    const FilePlan *plan;
    Rows *rows;
    Intake *intake;
    SampleBuffer *buffer;
    const FileMetrics *metrics;
    Lengths lengths;
    bool has_counters;
    double *amounts;
    GHashTable *outlets; /* by key */
    Outlet *last_outlet;
    GHashTable *seen_once; /* sites and cells with their times in the hour that autumn repeats */
    GString *key;
    GString *last_stamp; /* rows often share their time with the row before */
    Readings stamp_time;
    Instant last_time;
    int64_t forward_lead; /* of steps forward in time over steps back, until autumn's change */
    bool has_met_autumn;
    int64_t bad_cells; /* in spare columns */
    char *first_bad_cell;
} Traffic;

Traffic traffic_new(const FilePlan *plan, const FileMetrics *metrics, Rows *rows, Intake *intake);
void traffic_clear(Traffic *traffic);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Traffic, traffic_clear)

/* Loads or rejects the current row. */
MUST_CHECK bool traffic_load_row(Traffic *traffic, GError **error);

/* NULL if no row of that key has loaded yet. */
Outlet *traffic_find_outlet(Traffic *traffic, const char *key, size_t length);

/* Adds a row that is known to be good, and has the usual length. */
MUST_CHECK bool traffic_add(Traffic *traffic, SampleQueue *const *queues, Instant stamp,
                            const double *amounts, GError **error);
