#include "db/fits.h"

#include "db/query.h"

bool db_fit_clear(Db *db, GError **error) {
    return db_execute(db,
                      "DELETE FROM fit; DELETE FROM fit_warnings; DELETE FROM fit_metrics;"
                      "DELETE FROM figures; DELETE FROM metric_figures; DELETE FROM plots;"
                      "DELETE FROM network_checks; DELETE FROM outages; DELETE FROM downtime;"
                      "DELETE FROM contract_downtime; DELETE FROM unexposed;"
                      "DELETE FROM backtests;"
                      "DELETE FROM profiles; DELETE FROM previous; DELETE FROM previous_metrics",
                      error);
}

bool db_fit_write(Db *db, const FitSummary *summary, const Metrics *metrics,
                  const Notices *warnings, GError **error) {
    Query query = query_begin(db, "INSERT INTO fit VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
    bind_int(&query, summary->window.start);
    bind_int(&query, summary->window.end);
    bind_text(&query, summary->timezone);
    bind_int(&query, summary->merge_gap);
    bind_int(&query, summary->horizon);
    bind_int(&query, summary->lead_metric);
    bind_int(&query, summary->last_import);
    bind_int(&query, summary->tickets);
    bind_int(&query, summary->rejected_rows);
    bool ok = query_run(&query, error);
    for (guint i = 0; ok && i < metrics->len; i++) {
        query = query_begin(db, "INSERT INTO fit_metrics VALUES (?, ?, ?)");
        bind_text(&query, metrics_at(metrics, i)->name);
        bind_text(&query, metric_kind_name(metrics_at(metrics, i)->kind));
        bind_text(&query, metrics_at(metrics, i)->unit);
        ok = query_run(&query, error);
    }
    for (guint i = 0; ok && i < warnings->len; i++) {
        query = query_begin(db, "INSERT INTO fit_warnings VALUES (?, ?, ?)");
        bind_text(&query, severity_name(notices_at(warnings, i)->severity));
        bind_text(&query, notices_at(warnings, i)->code);
        bind_text(&query, notices_at(warnings, i)->message);
        ok = query_run(&query, error);
    }
    return ok;
}

bool db_fit_summary_read(Db *db, FitSummary *summary, bool *is_found, GError **error) {
    Query query = query_begin(db, "SELECT * FROM fit");
    *is_found = query_next(&query);
    if (*is_found) {
        summary->window.start = column_int(&query);
        summary->window.end = column_int(&query);
        g_strlcpy(summary->timezone, column_text(&query), sizeof summary->timezone);
        summary->merge_gap = column_int(&query);
        summary->horizon = column_int(&query);
        summary->lead_metric = (int)column_int(&query);
        summary->last_import = column_int(&query);
        summary->tickets = column_int(&query);
        summary->rejected_rows = column_int(&query);
    }
    return query_finish(&query, error);
}

bool db_fit_read(Db *db, FitSummary *summary, Metrics *metrics, Notices *warnings, GError **error) {
    bool is_found = false;
    if (!db_fit_summary_read(db, summary, &is_found, error)) {
        return false;
    }
    if (!is_found) {
        return error_set(error, ERROR_DATABASE, "%s: holds no fit; run `outscore fit` first",
                         db->path);
    }
    Query query = query_begin(db, "SELECT name, kind, unit FROM fit_metrics ORDER BY rowid");
    if (!query_metrics(&query, metrics, error)) {
        return false;
    }
    query = query_begin(db, "SELECT severity, code, message FROM fit_warnings"
                            " ORDER BY severity <> 'serious', rowid");
    return query_notices(&query, warnings, error);
}

bool db_profile_write(Db *db, SiteId site, const char *metric, const WeekProfile *profile,
                      GError **error) {
    bool ok = true;
    for (int day = 0; ok && day < DAYS_PER_WEEK; day++) {
        Query query = query_begin(db, "INSERT OR FAIL INTO profiles VALUES (?, ?, ?,"
                                      " ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,"
                                      " ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
        bind_int(&query, site);
        bind_text(&query, metric);
        bind_int(&query, day + 1);
        for (int hour = 0; hour < HOURS_PER_DAY; hour++) {
            bind_real(&query, profile->hours[day * HOURS_PER_DAY + hour]);
        }
        ok = query_run(&query, error);
    }
    return ok;
}

bool db_profile_read(Db *db, SiteId site, const char *metric, WeekProfile *profile, bool *is_found,
                     GError **error) {
    Query query = query_begin(
        db, "SELECT h00, h01, h02, h03, h04, h05, h06, h07, h08, h09, h10, h11, h12, h13, h14, h15,"
            " h16, h17, h18, h19, h20, h21, h22, h23"
            " FROM profiles WHERE site_id = ? AND metric = ? ORDER BY weekday");
    bind_int(&query, site);
    bind_text(&query, metric);
    int filled = 0;
    while (filled < HOURS_PER_WEEK && query_next(&query)) {
        for (int hour = 0; hour < HOURS_PER_DAY; hour++) {
            profile->hours[filled++] = column_real(&query);
        }
    }
    *is_found = filled == HOURS_PER_WEEK;
    return query_finish(&query, error);
}
