-- Format 1: what each fit writes anew. Times are Unix seconds.

CREATE TABLE fit (
    from_time INTEGER NOT NULL,
    to_time INTEGER NOT NULL,
    timezone TEXT NOT NULL,
    merge_gap INTEGER NOT NULL,
    last_import INTEGER NOT NULL,
    tickets INTEGER NOT NULL,
    rejected_rows INTEGER NOT NULL
);

CREATE TABLE fit_warnings (severity TEXT NOT NULL, code TEXT NOT NULL, message TEXT NOT NULL);

CREATE TABLE fit_metrics (name TEXT NOT NULL, kind TEXT NOT NULL, unit TEXT NOT NULL);

CREATE TABLE reliability (
    site_id INTEGER UNIQUE REFERENCES sites, -- NULL: the network
    service_hours REAL NOT NULL,
    exposure_hours REAL NOT NULL,
    planned_hours REAL NOT NULL,
    downtime_hours REAL NOT NULL,
    failures INTEGER NOT NULL,
    repairs INTEGER NOT NULL,
    availability REAL,
    mtbf_hours REAL,
    mtbf_low REAL,
    mtbf_high REAL,
    mttr_hours REAL
);

CREATE TABLE outages (
    site_id INTEGER NOT NULL REFERENCES sites,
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
    site_id INTEGER NOT NULL REFERENCES sites,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    outage_start INTEGER NOT NULL,
    PRIMARY KEY (site_id, start_time)
) WITHOUT ROWID;

CREATE TABLE profiles (
    site_id INTEGER NOT NULL REFERENCES sites,
    metric TEXT NOT NULL,
    weekday INTEGER NOT NULL, -- 1 is Monday
    h00 REAL, h01 REAL, h02 REAL, h03 REAL, h04 REAL, h05 REAL, h06 REAL, h07 REAL,
    h08 REAL, h09 REAL, h10 REAL, h11 REAL, h12 REAL, h13 REAL, h14 REAL, h15 REAL,
    h16 REAL, h17 REAL, h18 REAL, h19 REAL, h20 REAL, h21 REAL, h22 REAL, h23 REAL,
    PRIMARY KEY (site_id, metric, weekday)
) WITHOUT ROWID;
