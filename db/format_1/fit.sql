-- Format 1: what each fit writes anew. Times are Unix seconds.
-- A site_id is an id in sites. No foreign key says so: it would slow every insert and the clearing.

CREATE TABLE fit (
    from_time INTEGER NOT NULL,
    to_time INTEGER NOT NULL,
    timezone TEXT NOT NULL,
    merge_gap INTEGER NOT NULL,
    horizon INTEGER NOT NULL,
    lead_metric INTEGER NOT NULL, -- its place in fit_metrics, from 0
    last_import INTEGER NOT NULL,
    tickets INTEGER NOT NULL,
    rejected_rows INTEGER NOT NULL
);

CREATE TABLE fit_warnings (severity TEXT NOT NULL, code TEXT NOT NULL, message TEXT NOT NULL);

CREATE TABLE fit_metrics (name TEXT NOT NULL, kind TEXT NOT NULL, unit TEXT NOT NULL);

CREATE TABLE figures (
    id INTEGER PRIMARY KEY,
    scope TEXT NOT NULL, -- network, site, group, cause or severity
    site_id INTEGER,
    group_column TEXT NOT NULL,
    name TEXT NOT NULL,
    site_count INTEGER NOT NULL,
    service_hours REAL, exposure_hours REAL, planned_hours REAL, downtime_hours REAL,
    failures INTEGER, repairs INTEGER, availability REAL,
    mtbf_hours REAL, mtbf_low REAL, mtbf_high REAL, mtbf_clustered_low REAL, mtbf_clustered_high REAL,
    mttr_hours REAL, mttr_low REAL, mttr_high REAL,
    exponential_n INTEGER, exponential_statistic REAL, exponential_p REAL, exponential_verdict TEXT,
    gap_cv REAL, gap_weibull_shape REAL,
    trend_n INTEGER, trend_statistic REAL, trend_p REAL, trend_verdict TEXT, trend_shape REAL,
    repair_n INTEGER, repair_censored INTEGER, repair_median_hours REAL, repair_p90_hours REAL,
    repair_p99_hours REAL, repair_quick_share REAL,
    exponential_scale REAL, exponential_shape REAL, exponential_aic REAL,
    lognormal_scale REAL, lognormal_shape REAL, lognormal_aic REAL,
    weibull_scale REAL, weibull_shape REAL, weibull_aic REAL,
    repair_law TEXT, repair_law_distance REAL,
    outlook_mtbf_hours REAL, outlook_mttr_hours REAL, outlook_availability REAL,
    forecast_failures REAL, forecast_failures_low REAL, forecast_failures_high REAL,
    forecast_downtime REAL, forecast_downtime_low REAL, forecast_downtime_high REAL
);

CREATE TABLE metric_figures (
    figures_id INTEGER NOT NULL,
    metric TEXT NOT NULL,
    loss_low REAL, loss_high REAL,
    periodic_n INTEGER, periodic_p REAL, periodic_verdict TEXT, daily_p REAL, weekly_p REAL,
    period_hours REAL, dominant_hours REAL, strength REAL,
    outlook_loss REAL, forecast_lost REAL, forecast_lost_low REAL, forecast_lost_high REAL
);

CREATE TABLE plots (
    figures_id INTEGER NOT NULL,
    plot TEXT NOT NULL, -- gaps, repairs or spectrum
    metric TEXT NOT NULL,
    x REAL,
    y REAL
);

CREATE TABLE network_checks (
    homogeneity_n INTEGER, homogeneity_statistic REAL, homogeneity_p REAL, homogeneity_verdict TEXT,
    rate_cv REAL,
    load_n INTEGER, load_statistic REAL, load_p REAL, load_verdict TEXT,
    load_share REAL, load_base_rate REAL, load_slope REAL,
    burstiness REAL,
    backtest_cut INTEGER,
    failures_predicted REAL, failures_low REAL, failures_high REAL, failures_actual REAL,
    downtime_predicted REAL, downtime_low REAL, downtime_high REAL, downtime_actual REAL,
    lost_predicted REAL, lost_low REAL, lost_high REAL, lost_actual REAL
);

CREATE TABLE outages (
    site_id INTEGER NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER,
    downtime_seconds INTEGER NOT NULL,
    failure INTEGER NOT NULL,
    repaired INTEGER NOT NULL,
    cause TEXT NOT NULL,
    severity TEXT NOT NULL,
    tickets INTEGER NOT NULL,
    ticket_ids TEXT NOT NULL,
    PRIMARY KEY (site_id, start_time)
) WITHOUT ROWID;

CREATE TABLE downtime (
    site_id INTEGER NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    outage_start INTEGER NOT NULL,
    cause TEXT NOT NULL,
    severity TEXT NOT NULL,
    shared_seconds INTEGER NOT NULL, -- also covered by a ticket of another cause
    PRIMARY KEY (site_id, start_time)
) WITHOUT ROWID;

CREATE TABLE profiles (
    site_id INTEGER NOT NULL,
    metric TEXT NOT NULL,
    weekday INTEGER NOT NULL, -- 1 is Monday
    h00 REAL, h01 REAL, h02 REAL, h03 REAL, h04 REAL, h05 REAL, h06 REAL, h07 REAL,
    h08 REAL, h09 REAL, h10 REAL, h11 REAL, h12 REAL, h13 REAL, h14 REAL, h15 REAL,
    h16 REAL, h17 REAL, h18 REAL, h19 REAL, h20 REAL, h21 REAL, h22 REAL, h23 REAL,
    PRIMARY KEY (site_id, metric, weekday)
) WITHOUT ROWID;

-- The period of the same length just before the window, if the tickets cover it.
CREATE TABLE previous (
    from_time INTEGER NOT NULL,
    to_time INTEGER NOT NULL,
    exposure_hours REAL NOT NULL,
    downtime_hours REAL NOT NULL,
    failures INTEGER NOT NULL,
    repairs INTEGER NOT NULL
);

CREATE TABLE previous_metrics (metric TEXT NOT NULL, loss REAL, lost REAL);
