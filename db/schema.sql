-- Format 1. Times are Unix seconds. docs/database.md describes the tables.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    source TEXT NOT NULL,
    path TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    settings TEXT NOT NULL,
    loaded_at INTEGER NOT NULL,
    status TEXT NOT NULL, -- loaded, replaced, refused or settled
    error TEXT,
    rows INTEGER NOT NULL DEFAULT 0,
    rejected INTEGER NOT NULL DEFAULT 0,
    first_time INTEGER,
    last_time INTEGER,
    date_order TEXT
);
CREATE INDEX imports_by_path ON imports (path);

CREATE TABLE import_warnings (
    import_id INTEGER NOT NULL REFERENCES imports,
    severity TEXT NOT NULL,
    code TEXT NOT NULL,
    message TEXT NOT NULL
);

CREATE TABLE rejects (
    import_id INTEGER NOT NULL REFERENCES imports,
    line INTEGER NOT NULL,
    column_name TEXT NOT NULL,
    reason TEXT NOT NULL,
    row_text TEXT NOT NULL
);
CREATE INDEX rejects_by_import ON rejects (import_id);

CREATE TABLE sites (id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, name TEXT NOT NULL);

CREATE TABLE site_list (
    site_id INTEGER PRIMARY KEY REFERENCES sites,
    import_id INTEGER NOT NULL REFERENCES imports,
    from_time INTEGER,
    until_time INTEGER,
    users REAL,
    gateway INTEGER NOT NULL
);

CREATE TABLE site_groups (
    site_id INTEGER NOT NULL REFERENCES site_list ON DELETE CASCADE,
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (site_id, name)
) WITHOUT ROWID;

CREATE TABLE maintenance (
    site_id INTEGER REFERENCES sites, -- NULL: every site
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    import_id INTEGER NOT NULL REFERENCES imports
);
CREATE UNIQUE INDEX maintenance_by_site ON maintenance (ifnull(site_id, 0), start_time, end_time);

-- Every version of every ticket. Keeping them all makes the outcome independent of file order.
CREATE TABLE ticket_rows (
    id INTEGER PRIMARY KEY,
    import_id INTEGER NOT NULL REFERENCES imports,
    source TEXT NOT NULL,
    identity TEXT NOT NULL,
    ticket_id TEXT NOT NULL,
    site_id INTEGER NOT NULL REFERENCES sites,
    start_time INTEGER NOT NULL,
    end_time INTEGER,
    updated_time INTEGER,
    planned INTEGER NOT NULL,
    current INTEGER NOT NULL,
    type TEXT NOT NULL,
    cause TEXT NOT NULL,
    severity TEXT NOT NULL
);
CREATE INDEX ticket_rows_by_identity ON ticket_rows (source, identity);
CREATE INDEX ticket_rows_by_site ON ticket_rows (site_id, start_time);

CREATE VIEW tickets AS
SELECT ticket_id, sites.name AS site, start_time, end_time, updated_time, planned, type, cause,
       severity, source, import_id, site_id
FROM ticket_rows JOIN sites ON sites.id = site_id
WHERE current;

CREATE TABLE metrics (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    unit TEXT NOT NULL,
    declared_by TEXT -- a source; NULL when guessed from the header
);

CREATE TABLE series (
    id INTEGER PRIMARY KEY,
    site_id INTEGER NOT NULL REFERENCES sites,
    metric_id INTEGER NOT NULL REFERENCES metrics,
    cell TEXT NOT NULL COLLATE NOCASE,
    UNIQUE (site_id, metric_id, cell)
);

CREATE TABLE traffic_blocks (
    series_id INTEGER NOT NULL REFERENCES series,
    week_start INTEGER NOT NULL,
    samples INTEGER NOT NULL,
    first_time INTEGER NOT NULL,
    last_time INTEGER NOT NULL,
    minimum REAL NOT NULL,
    maximum REAL NOT NULL,
    total REAL NOT NULL,
    runs BLOB NOT NULL,
    doubles BLOB NOT NULL
);
CREATE UNIQUE INDEX traffic_blocks_by_series
ON traffic_blocks (series_id, week_start);

-- The rest is written anew by each fit.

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
