#include "db/witness.h"

#include "db/query.h"

#include <string.h>

bool db_witness_clear(Db *db, GError **error) {
    return db_execute(db,
                      "DELETE FROM witness; DELETE FROM measured_depths; DELETE FROM depth_curves;"
                      "DELETE FROM unticketed; DELETE FROM contradicted;"
                      "DELETE FROM traffic_sketches",
                      error);
}

bool db_witness_write(Db *db, const WitnessSummary *summary, GError **error) {
    Query query = query_begin(db, "INSERT INTO witness VALUES (?, ?, ?, ?, ?, ?)");
    bind_real(&query, summary->checked_share);
    bind_int(&query, summary->clock_offset);
    bind_int(&query, summary->counts_unticketed);
    bind_int(&query, summary->telling_sites);
    bind_real(&query, summary->collector_gap_hours);
    bind_real(&query, summary->cut_off_hours);
    return query_run(&query, error);
}

bool db_witness_read(Db *db, WitnessSummary *summary, bool *is_found, GError **error) {
    Query query = query_begin(db, "SELECT * FROM witness");
    *is_found = query_next(&query);
    if (*is_found) {
        summary->checked_share = column_real(&query);
        summary->clock_offset = column_int(&query);
        summary->counts_unticketed = column_flag(&query);
        summary->telling_sites = column_int(&query);
        summary->collector_gap_hours = column_real(&query);
        summary->cut_off_hours = column_real(&query);
    }
    return query_finish(&query, error);
}

bool db_measured_depth_write(Db *db, const MeasuredDepth *measured, GError **error) {
    Query query = query_begin(
        db, "INSERT INTO measured_depths VALUES (NULL, ?, ?, ?, ?, ?, ?, ?) RETURNING id");
    bind_text(&query, SCOPE_NAMES[measured->kind]);
    bind_text(&query, measured->name);
    bind_int(&query, measured->tickets);
    bind_real(&query, measured->depth.value);
    bind_real(&query, measured->depth.interval.low);
    bind_real(&query, measured->depth.interval.high);
    bind_real(&query, measured->counted);
    int64_t id = 0;
    bool ok = query_int(&query, &id, error);
    for (int point = 0; ok && point < DIP_POINTS; point++) {
        if (!isnan(measured->curve[point])) {
            query = query_begin(db, "INSERT OR FAIL INTO depth_curves VALUES (?, ?, ?)");
            bind_int(&query, id);
            bind_int(&query, point);
            bind_real(&query, measured->curve[point]);
            ok = query_run(&query, error);
        }
    }
    return ok;
}

static MeasuredDepth column_depth(Query *query, GStringChunk *texts) {
    const char *scope = column_text(query);
    MeasuredDepth measured = {.kind = 0};
    while (measured.kind < SCOPE_NETWORK && !g_str_equal(scope, SCOPE_NAMES[measured.kind])) {
        measured.kind++;
    }
    measured.name = g_string_chunk_insert(texts, column_text(query));
    measured.tickets = column_int(query);
    measured.depth.value = column_real(query);
    measured.depth.interval.low = column_real(query);
    measured.depth.interval.high = column_real(query);
    measured.counted = column_real(query);
    for (int point = 0; point < DIP_POINTS; point++) {
        measured.curve[point] = NAN;
    }
    return measured;
}

bool db_measured_depths_read(Db *db, GArray *depths, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db,
        "SELECT id, ifnull(point, -1), share, scope, name, tickets, depth, depth_low, depth_high,"
        " counted_depth FROM measured_depths LEFT JOIN depth_curves ON depth_id = id ORDER BY id");
    for (int64_t last = 0, rows = 0; query_next(&query); rows++) {
        const int64_t id = column_int(&query);
        const int64_t point = column_int(&query);
        const double share = column_real(&query);
        if (rows == 0 || id != last) {
            const MeasuredDepth measured = column_depth(&query, texts);
            g_array_append_val(depths, measured);
        }
        if (point >= 0 && point < DIP_POINTS) {
            g_array_index(depths, MeasuredDepth, depths->len - 1).curve[point] = share;
        }
        last = id;
    }
    return query_finish(&query, error);
}

bool db_unticketed_write(Db *db, const Unticketed *outage, GError **error) {
    Query query = query_begin(db, "INSERT OR FAIL INTO unticketed VALUES (?, ?, ?, ?, ?)");
    bind_int(&query, outage->site);
    bind_int(&query, outage->span.start);
    bind_int(&query, outage->span.end);
    bind_real(&query, outage->hours);
    bind_real(&query, outage->lost);
    return query_run(&query, error);
}

bool db_unticketed_read(Db *db, GArray *outages, GStringChunk *texts, GError **error) {
    Query query = query_begin(db, "SELECT id, name, start_time, end_time, hours, lost"
                                  " FROM unticketed JOIN sites ON id = site_id"
                                  " ORDER BY lost DESC, hours DESC, start_time, key");
    while (query_next(&query)) {
        Unticketed outage = {.site = column_int(&query)};
        outage.site_name = g_string_chunk_insert_const(texts, column_text(&query));
        outage.span.start = column_int(&query);
        outage.span.end = column_int(&query);
        outage.hours = column_real(&query);
        outage.lost = column_real(&query);
        g_array_append_val(outages, outage);
    }
    return query_finish(&query, error);
}

bool db_contradiction_write(Db *db, const Contradiction *one, GError **error) {
    Query query =
        query_begin(db, "INSERT OR FAIL INTO contradicted VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
    bind_int(&query, one->site);
    bind_int(&query, one->span.start);
    bind_int(&query, one->span.end);
    bind_int(&query, one->traffic_back);
    bind_int(&query, one->was_open);
    bind_text(&query, one->ticket_id);
    bind_real(&query, one->hours);
    bind_real(&query, one->demand);
    return query_run(&query, error);
}

bool db_contradictions_read(Db *db, GArray *all, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db,
        "SELECT id, name, start_time, end_time, traffic_back, was_open, ticket_id, hours, demand"
        " FROM contradicted JOIN sites ON id = site_id"
        " ORDER BY demand DESC, hours DESC, start_time, key, ticket_id");
    while (query_next(&query)) {
        Contradiction one = {.site = column_int(&query)};
        one.site_name = g_string_chunk_insert_const(texts, column_text(&query));
        one.span.start = column_int(&query);
        one.span.end = column_int(&query);
        one.traffic_back = column_int(&query);
        one.was_open = column_flag(&query);
        one.ticket_id = g_string_chunk_insert(texts, column_text(&query));
        one.hours = column_real(&query);
        one.demand = column_real(&query);
        g_array_append_val(all, one);
    }
    return query_finish(&query, error);
}

bool db_sketch_write(Db *db, SiteId site, const TrafficSketch *sketch, GError **error) {
    Query query = query_begin(db, "INSERT OR FAIL INTO traffic_sketches VALUES (?, ?, ?, ?, ?, ?)");
    bind_int(&query, site);
    bind_int(&query, sketch->start);
    bind_int(&query, sketch->is_counter);
    bind_real(&query, sketch->peak);
    bind_blob(&query, (Blob){sketch->actual, sketch->hours});
    bind_blob(&query, (Blob){sketch->expected, sketch->hours});
    return query_run(&query, error);
}

bool db_sketch_read(Db *db, SiteId site, TrafficSketch *sketch, GError **error) {
    Query query = query_begin(db, "SELECT start_time, counter, peak, actual, expected"
                                  " FROM traffic_sketches WHERE site_id = ?");
    bind_int(&query, site);
    *sketch = (TrafficSketch){.hours = 0};
    if (query_next(&query)) {
        sketch->start = column_int(&query);
        sketch->is_counter = column_flag(&query);
        sketch->peak = column_real(&query);
        const Blob actual = column_blob(&query);
        const Blob expected = column_blob(&query);
        sketch->hours = (guint)MIN(SKETCH_HOURS, MIN(actual.size, expected.size));
        if (sketch->hours > 0) {
            memcpy(sketch->actual, actual.bytes, sketch->hours);
            memcpy(sketch->expected, expected.bytes, sketch->hours);
        }
    }
    return query_finish(&query, error);
}

bool db_measuring_sources_read(Db *db, GHashTable *sources, GError **error) {
    Query query = query_begin(
        db, "SELECT source FROM (SELECT source, settings, max(id) FROM imports"
            "  WHERE kind = 'tickets' AND status = 'loaded' GROUP BY source)"
            " WHERE instr(char(10) || settings, char(10) || 'depth = measured' || char(10))");
    while (query_next(&query)) {
        g_hash_table_add(sources, g_strdup(column_text(&query)));
    }
    return query_finish(&query, error);
}
