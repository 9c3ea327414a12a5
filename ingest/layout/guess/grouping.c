#include "ingest/layout/guess/grouping.h"

#include <math.h>

/* With fewer overlaps expected within groups, finding none means nothing. */
enum { FEWEST_EXPECTED = 6, MOST_NEIGHBOURS = 50 };

static int by_start(gconstpointer left, gconstpointer right, gpointer data) {
    const Span *spans = data;
    return compare_instants(&spans[*(const guint *)left].start,
                            &spans[*(const guint *)right].start);
}

RowOrder row_order_new(const Profile *profile, const Span *spans) {
    RowOrder order = {0, g_new(guint, profile->rows + 1), spans};
    for (guint row = 0; row < profile->rows; row++) {
        order.rows[order.count] = row;
        order.count += spans[row].start != INSTANT_FOREVER;
    }
    g_qsort_with_data(order.rows, (int)order.count, sizeof(guint), by_start, (gpointer)spans);
    return order;
}

void row_order_clear(RowOrder *order) {
    g_clear_pointer(&order->rows, g_free);
}

double row_order_crowding(const RowOrder *order, const ColumnProfile *column) {
    g_autofree guint *counts = g_new0(guint, column->values->len);
    double overlapping = 0;
    double together = 0;
    double alike = 0;
    for (guint i = 0; i < order->count; i++) {
        const guint row = order->rows[i];
        alike += counts[column->places[row]]++;
        for (guint k = i + 1; k < MIN(order->count, i + MOST_NEIGHBOURS) &&
                              order->spans[order->rows[k]].start < order->spans[row].end;
             k++) {
            overlapping++;
            together += column->places[row] == column->places[order->rows[k]];
        }
    }
    const double expected = overlapping * alike / MAX(1, order->count * (order->count - 1.0) / 2);
    return expected >= FEWEST_EXPECTED ? together / expected : NAN;
}

double row_order_downtime(const RowOrder *order, const ColumnProfile *column) {
    g_autofree Instant *reach = g_new0(Instant, column->values->len);
    double seconds = 0;
    for (guint i = 0; i < order->count; i++) {
        const Span span = order->spans[order->rows[i]];
        Instant *until = &reach[column->places[order->rows[i]]];
        seconds += (double)span_length((Span){MAX(span.start, *until), span.end});
        *until = MAX(*until, span.end);
    }
    return seconds;
}

double row_order_swallowing(const RowOrder *order, const ColumnProfile *site) {
    g_autofree Span *outages = g_new0(Span, site != NULL ? site->values->len : 1);
    guint swallowed = 0;
    for (guint i = 0; i < order->count; i++) {
        const Span span = order->spans[order->rows[i]];
        Span *outage = &outages[site != NULL ? site->places[order->rows[i]] : 0];
        /* The alarms of one fault come together. */
        swallowed += span.start < outage->end && span.start > outage->start + HOUR;
        *outage = span.start < outage->end ? span_hull(*outage, span) : span;
    }
    return (double)swallowed / MAX(1, order->count);
}

guint row_order_repeats(const RowOrder *order, const ColumnProfile *first,
                        const ColumnProfile *second) {
    g_autofree gint64 *keys = g_new(gint64, order->count + 1);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    gint64 time = 0;
    for (guint i = 0; i < order->count; i++) {
        const guint row = order->rows[i];
        time += i > 0 && order->spans[row].start != order->spans[order->rows[i - 1]].start;
        keys[i] = (time * G_MAXINT16 + (first != NULL ? first->places[row] : 0)) * G_MAXINT16 +
                  (second != NULL ? second->places[row] : 0);
        g_hash_table_add(seen, &keys[i]);
    }
    return order->count - g_hash_table_size(seen);
}

bool row_order_is_in_blocks(const RowOrder *order, const Profile *profile,
                            const ColumnProfile *column) {
    guint in_file = 0;
    guint in_time = 0;
    for (guint row = 1; row < profile->rows; row++) {
        in_file += column->places[row] != column->places[row - 1];
    }
    for (guint i = 1; i < order->count; i++) {
        in_time += column->places[order->rows[i]] != column->places[order->rows[i - 1]];
    }
    return in_file + 1 == column_distinct(column) && in_time > 2 * in_file;
}

double row_order_tiling(const RowOrder *order, const ColumnProfile *site) {
    g_autofree Instant *ends = g_new0(Instant, site != NULL ? site->values->len : 1);
    guint followers = 0;
    guint abutting = 0;
    for (guint i = 0; i < order->count; i++) {
        const Span span = order->spans[order->rows[i]];
        Instant *end = &ends[site != NULL ? site->places[order->rows[i]] : 0];
        followers += *end != 0;
        abutting += ABS(span.start - *end) <= MINUTE;
        *end = span.end;
    }
    return followers >= 2 ? (double)abutting / followers : 0;
}
