#include "ingest/traffic/lengths.h"

#include "core/duration.h"

enum { STEADY_RUN = 3 };

static bool is_bare_date(const FilePlan *plan, const Row *row) {
    g_autoptr(GString) joined = g_string_new(NULL);
    Stamp stamp;
    return stamp_parse(columns_text(&plan->columns, ROLE_TIME, row, joined),
                       plan->conventions.date_order, &stamp) == STAMP_OK &&
           !stamp.has_clock;
}

static bool is_overruled(const FilePlan *plan) {
    return plan->settings->interval > 0 && row_length_has_column(&plan->conventions.length);
}

Lengths lengths_new(const FilePlan *plan, const Row *first, Intake *intake) {
    return (Lengths){plan, intake,
                     .usual = is_overruled(plan) ? plan->settings->interval
                                                 : plan->conventions.length.usual,
                     .runs = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free),
                     .has_only_dates = is_bare_date(plan, first)};
}

void lengths_clear(Lengths *lengths) {
    g_clear_pointer(&lengths->runs, g_hash_table_unref);
}

Seconds lengths_of_row(const Lengths *lengths, Fields *fields, Instant stamp) {
    const RowLength *stated = &lengths->plan->conventions.length;
    if (lengths->usual == 0 || is_overruled(lengths->plan)) {
        return lengths->usual;
    }
    const Seconds length = row_length_read(stated, field_raw(fields, ROLE_TIME),
                                           row_cell(&fields->row, stated->column));
    if (length == 0 || length == lengths->usual) {
        return lengths->usual;
    }
    /* The hour in which the clocks go forward reads as two. */
    const Zone *zone = lengths->plan->settings->zone;
    const Instant usual_other =
        stamp + (stated->source == LENGTH_FROM_BEGIN ? -lengths->usual : lengths->usual);
    return ABS(zone_wall(zone, usual_other) - zone_wall(zone, stamp)) == length ? lengths->usual
                                                                                : length;
}

void lengths_see_step(Lengths *lengths, Seconds step) {
    lengths->has_only_dates &= ABS(step) >= DAY - HOUR;
    lengths->has_next_days |= ABS(step) <= DAY + HOUR;
    if (lengths->long_steps < STEADY_RUN) {
        lengths->long_steps = ABS(step) >= WEEK - HOUR ? lengths->long_steps + 1 : 0;
    }
}

bool lengths_add_odd(Lengths *lengths, SeriesId series, Span row, GError **error) {
    const OddRun own = {series, row.start, row.start, span_length(row)};
    OddRun *run = g_hash_table_lookup(lengths->runs, &series);
    if (run == NULL) {
        run = g_memdup2(&own, sizeof own);
        g_hash_table_insert(lengths->runs, &run->series, run);
        return true;
    }
    if (run->length == own.length &&
        (row.start == run->last + run->length || row.end == run->first)) {
        run->first = MIN(run->first, row.start);
        run->last = MAX(run->last, row.start);
        return true;
    }
    const OddRun ended = *run;
    *run = own;
    return db_lengths_write_odd(lengths->intake->db, lengths->intake->import, ended, error);
}

bool lengths_store(Lengths *lengths, Seconds interval, GError **error) {
    const FilePlan *plan = lengths->plan;
    Intake *intake = lengths->intake;
    GHashTableIter each;
    g_hash_table_iter_init(&each, lengths->runs);
    for (gpointer run = NULL; g_hash_table_iter_next(&each, NULL, &run);) {
        if (!db_lengths_write_odd(intake->db, intake->import, *(const OddRun *)run, error)) {
            return false;
        }
    }
    const RowLength *stated = &plan->conventions.length;
    if (row_length_has_column(stated) && !is_overruled(plan)) {
        notices_add(intake->notices, SEVERITY_NOTE, "row_length",
                    "took the length of each row from '%s', mostly %s; --interval changes that.",
                    plan->columns.header->cells[stated->column],
                    duration_format(to_hours(stated->usual)).text);
    }
    if (lengths->usual > 0) {
        return db_lengths_write(intake->db, intake->import, lengths->usual, true, error);
    }
    const Seconds given = plan->settings->interval > 0 ? plan->settings->interval : interval;
    if (given > 0) {
        return db_lengths_write(intake->db, intake->import, given,
                                interval == plan->settings->interval, error);
    }
    return !lengths->has_only_dates ||
           db_lengths_write(intake->db, intake->import, DAY,
                            lengths->has_next_days && lengths->long_steps < STEADY_RUN, error);
}
