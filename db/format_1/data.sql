-- Format 1: what ingest loads. Times are Unix seconds. docs/database.md describes the tables.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    source TEXT NOT NULL,
    path TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    settings TEXT NOT NULL,
    loaded_at INTEGER NOT NULL,
    status TEXT NOT NULL, -- loaded, replaced, removed, undone, refused or settled
    error TEXT,
    rows INTEGER NOT NULL DEFAULT 0,
    rejected INTEGER NOT NULL DEFAULT 0,
    first_time INTEGER,
    last_time INTEGER,
    date_order TEXT,
    stamp TEXT, -- the file's size and times; NULL: read it again
    open_size INTEGER, -- its size, if it ended within a line
    replaced_by INTEGER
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
    from_time INTEGER,
    until_time INTEGER,
    users REAL,
    gateway INTEGER NOT NULL,
    import_id INTEGER NOT NULL REFERENCES imports
);

CREATE TABLE site_groups (
    site_id INTEGER NOT NULL REFERENCES site_list ON DELETE CASCADE,
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    import_id INTEGER NOT NULL,
    PRIMARY KEY (site_id, name)
) WITHOUT ROWID;

-- Data stay under the name that their file gave, and are joined when they are read. So the order of
-- loading does not matter, and an alias can be taken back.
CREATE TABLE site_aliases (
    alias_id INTEGER PRIMARY KEY REFERENCES sites,
    main_id INTEGER NOT NULL REFERENCES sites,
    import_id INTEGER NOT NULL REFERENCES imports
);
CREATE INDEX site_aliases_by_main ON site_aliases (main_id);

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
    import_id INTEGER NOT NULL,
    source TEXT NOT NULL,
    identity TEXT NOT NULL,
    ticket_id TEXT NOT NULL,
    site_id INTEGER NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER,
    updated_time INTEGER,
    planned INTEGER NOT NULL,
    current INTEGER NOT NULL,
    type TEXT NOT NULL,
    cause TEXT NOT NULL,
    severity TEXT NOT NULL,
    filtered INTEGER NOT NULL DEFAULT 0,
    first_import INTEGER -- an earlier one that gave the very same row
);
CREATE INDEX ticket_rows_by_identity ON ticket_rows (source, identity);
CREATE INDEX ticket_rows_by_site ON ticket_rows (site_id, ifnull(end_time, 1e15));

CREATE VIEW tickets AS
SELECT ticket_id, sites.name AS site, start_time, end_time, updated_time, planned, type, cause,
       severity, source, ticket_rows.import_id, sites.id AS site_id
FROM ticket_rows
LEFT JOIN site_aliases ON alias_id = ticket_rows.site_id
JOIN sites ON sites.id = ifnull(main_id, ticket_rows.site_id)
WHERE current;

-- The rows of down/up logs. Their pairs are in ticket_rows, with the identity '~'.
CREATE TABLE state_events (
    site_id INTEGER NOT NULL REFERENCES sites,
    source TEXT NOT NULL,
    time INTEGER NOT NULL,
    down INTEGER NOT NULL,
    ticket_id TEXT NOT NULL,
    import_id INTEGER NOT NULL REFERENCES imports,
    planned INTEGER NOT NULL,
    type TEXT NOT NULL,
    cause TEXT NOT NULL,
    severity TEXT NOT NULL,
    first_import INTEGER,
    PRIMARY KEY (site_id, source, time, down, ticket_id)
) WITHOUT ROWID;
CREATE INDEX state_events_by_import ON state_events (import_id);

CREATE TABLE metrics (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    unit TEXT NOT NULL,
    declared_by TEXT -- a source; NULL when guessed from the header
);

CREATE TABLE series (
    id INTEGER PRIMARY KEY,
    site_id INTEGER NOT NULL,
    metric_id INTEGER NOT NULL,
    cell TEXT NOT NULL COLLATE NOCASE,
    UNIQUE (site_id, metric_id, cell)
);

CREATE TABLE traffic_blocks (
    series_id INTEGER NOT NULL,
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
-- With the times, a series' reach is known without reading a block.
CREATE INDEX traffic_blocks_by_series
ON traffic_blocks (series_id, week_start, first_time, last_time);

CREATE TABLE links (
    from_site INTEGER NOT NULL REFERENCES sites,
    to_site INTEGER NOT NULL REFERENCES sites,
    mtbf_hours REAL, -- NULL: it never fails
    mttr_hours REAL,
    import_id INTEGER NOT NULL REFERENCES imports
);
CREATE INDEX links_by_ends ON links (min(from_site, to_site), max(from_site, to_site));

-- Samples that a later import replaced with other values, in the form of traffic_blocks.
CREATE TABLE traffic_shadows (
    series_id INTEGER NOT NULL,
    week_start INTEGER NOT NULL,
    runs BLOB NOT NULL,
    doubles BLOB NOT NULL
);
CREATE INDEX traffic_shadows_by_series ON traffic_shadows (series_id, week_start);

-- The small tables as they were before each of their kind's last ten imports.
CREATE TABLE before_site_list AS SELECT 0 AS before_import, * FROM site_list;
CREATE TABLE before_site_groups AS SELECT 0 AS before_import, * FROM site_groups;
CREATE TABLE before_site_aliases AS SELECT 0 AS before_import, * FROM site_aliases;
CREATE TABLE before_links AS SELECT 0 AS before_import, * FROM links;
CREATE TABLE before_maintenance AS SELECT 0 AS before_import, * FROM maintenance;

CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    command TEXT NOT NULL,
    started INTEGER NOT NULL,
    finished INTEGER, -- NULL while it runs, and if it was killed
    exit_code INTEGER,
    error TEXT
);
