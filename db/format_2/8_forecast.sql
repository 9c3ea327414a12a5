-- Repeats: failures within a day of the same site's last repair.
ALTER TABLE figures ADD COLUMN repeats_n INTEGER;
ALTER TABLE figures ADD COLUMN repeats_statistic REAL;
ALTER TABLE figures ADD COLUMN repeats_p REAL;
ALTER TABLE figures ADD COLUMN repeats_verdict TEXT;
ALTER TABLE figures ADD COLUMN repeats INTEGER;
ALTER TABLE figures ADD COLUMN repeats_by_chance REAL;
ALTER TABLE figures ADD COLUMN repeats_downtime_hours REAL;
ALTER TABLE metric_figures ADD COLUMN repeats_lost REAL;

-- A site's one freak outage, and the share of it that counts toward its outlook.
ALTER TABLE figures ADD COLUMN freak_start INTEGER;
ALTER TABLE figures ADD COLUMN freak_share REAL;

-- The latest of these stays in network_checks too.
CREATE TABLE backtests (
    from_time INTEGER NOT NULL,
    failures_predicted REAL, failures_low REAL, failures_high REAL, failures_actual REAL,
    downtime_predicted REAL, downtime_low REAL, downtime_high REAL, downtime_actual REAL,
    lost_predicted REAL, lost_low REAL, lost_high REAL, lost_actual REAL,
    to_time INTEGER NOT NULL
);
INSERT INTO backtests
SELECT backtest_cut, failures_predicted, failures_low, failures_high, failures_actual,
       downtime_predicted, downtime_low, downtime_high, downtime_actual,
       lost_predicted, lost_low, lost_high, lost_actual, to_time
FROM network_checks, fit WHERE failures_low IS NOT NULL;
