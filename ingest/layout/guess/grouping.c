#include "ingest/layout/guess/grouping.h"

#include <math.h>

/* With fewer overlaps expected within groups, finding none means nothing. */
enum { FEWEST_EXPECTED = 6, MOST_NEIGHBOURS = 50 };

static int by_start(gconstpointer left, gconstpointer right, gpointer data) {
    const Span *spans = data;
    return compare_instants(&spans[*(const guint *)left].start,
                            &spans[*(const guint *)right].start);
}

Timeline timeline_new(const Profile *profile, const Span *spans) {
    Timeline timeline = {0, g_new(guint, profile->rows + 1), spans};
    for (guint row = 0; row < profile->rows; row++) {
        timeline.rows[timeline.count] = row;
        timeline.count += spans[row].start != INSTANT_FOREVER;
    }
    g_qsort_with_data(timeline.rows, (int)timeline.count, sizeof(guint), by_start, (gpointer)spans);
    return timeline;
}

void timeline_clear(Timeline *timeline) {
    g_clear_pointer(&timeline->rows, g_free);
}

double timeline_crowding(const Timeline *timeline, const ColumnProfile *column) {
    g_autofree guint *counts = g_new0(guint, column->values->len);
    double overlapping = 0;
    double together = 0;
    double alike = 0;
    for (guint i = 0; i < timeline->count; i++) {
        const guint row = timeline->rows[i];
        alike += counts[column->places[row]]++;
        for (guint k = i + 1; k < MIN(timeline->count, i + MOST_NEIGHBOURS) &&
                              timeline->spans[timeline->rows[k]].start < timeline->spans[row].end;
             k++) {
            overlapping++;
            together += column->places[row] == column->places[timeline->rows[k]];
        }
    }
    const double expected =
        overlapping * alike / MAX(1, timeline->count * (timeline->count - 1.0) / 2);
    return expected >= FEWEST_EXPECTED ? together / expected : NAN;
}

double timeline_downtime(const Timeline *timeline, const ColumnProfile *column) {
    g_autofree Instant *reach = g_new0(Instant, column->values->len);
    double seconds = 0;
    for (guint i = 0; i < timeline->count; i++) {
        const Span span = timeline->spans[timeline->rows[i]];
        Instant *until = &reach[column->places[timeline->rows[i]]];
        seconds += (double)span_length((Span){MAX(span.start, *until), span.end});
        *until = MAX(*until, span.end);
    }
    return seconds;
}

guint timeline_repeats(const Timeline *timeline, const ColumnProfile *first,
                       const ColumnProfile *second) {
    g_autofree gint64 *keys = g_new(gint64, timeline->count + 1);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    gint64 time = 0;
    for (guint i = 0; i < timeline->count; i++) {
        const guint row = timeline->rows[i];
        time += i > 0 && timeline->spans[row].start != timeline->spans[timeline->rows[i - 1]].start;
        keys[i] = (time * G_MAXINT16 + (first != NULL ? first->places[row] : 0)) * G_MAXINT16 +
                  (second != NULL ? second->places[row] : 0);
        g_hash_table_add(seen, &keys[i]);
    }
    return timeline->count - g_hash_table_size(seen);
}
