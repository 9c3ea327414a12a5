-- Of two exports, the newer has the greater reach; at equal reach, the greater arrival.
ALTER TABLE imports ADD COLUMN reach INTEGER NOT NULL DEFAULT 0; -- the latest time that it proves
ALTER TABLE imports ADD COLUMN arrival INTEGER NOT NULL DEFAULT 0; -- the import that first brought it
ALTER TABLE imports ADD COLUMN checksum INTEGER; -- of all its bytes; NULL: not taken
ALTER TABLE imports ADD COLUMN run_id INTEGER;
CREATE INDEX imports_by_content ON imports (fingerprint);
CREATE INDEX imports_by_reach ON imports (reach);
CREATE INDEX imports_open_ended ON imports (kind, source) WHERE open_size NOT NULL;
CREATE INDEX imports_undone ON imports (kind, source) WHERE status = 'undone';
CREATE INDEX imports_with_date_order ON imports (kind, source) WHERE date_order NOT NULL;
CREATE INDEX rejects_by_text ON rejects (substr(row_text, 1, 64));

-- Repeated rows have passed to later imports, so an import's own may not show how far it reached.
-- It is taken to reach as far as those before it, unless its times end sooner.
UPDATE imports SET arrival = id, reach = ifnull(min(last_time, loaded_at + 86400), 0);
UPDATE imports SET reach = min(reach, so_far.time)
FROM (SELECT id, max(time) OVER (PARTITION BY source ORDER BY id) AS time
      FROM imports LEFT JOIN (
          SELECT id, max(time) AS time FROM (
              SELECT ifnull(first_import, import_id) AS id, start_time AS time FROM ticket_rows
              WHERE NOT planned
              UNION ALL SELECT ifnull(first_import, import_id), time FROM state_events)
          JOIN imports USING (id) WHERE time <= loaded_at + 86400 GROUP BY id) USING (id)
      WHERE kind = 'tickets') AS so_far
WHERE so_far.id = imports.id AND so_far.time NOT NULL;

ALTER TABLE ticket_rows ADD COLUMN runner_up INTEGER; -- the newest export but one that gave the row
ALTER TABLE ticket_rows ADD COLUMN gone_in INTEGER; -- the import whose file had lost the row
CREATE INDEX ticket_rows_by_import ON ticket_rows (import_id);
CREATE INDEX ticket_rows_of_logs ON ticket_rows (site_id, ifnull(end_time, 1e15), start_time)
WHERE identity = '~';
CREATE INDEX ticket_rows_gone ON ticket_rows (gone_in) WHERE gone_in NOT NULL;

-- Format 1 took rows that had only aged out for gone. Such a file is read and judged again.
UPDATE imports SET stamp = NULL WHERE status = 'loaded' AND path IN (
    SELECT path FROM import_warnings JOIN imports ON id = import_id WHERE code = 'rows_gone');
DELETE FROM import_warnings WHERE code = 'rows_gone';

-- Stretches of a block in which an import repeated every sample. These stay with the import that
-- first gave them, but an export that comes late must be newer than both to replace them.
CREATE TABLE traffic_repeats (
    week_start INTEGER NOT NULL,
    series_id INTEGER NOT NULL,
    import_id INTEGER NOT NULL,
    first_time INTEGER NOT NULL,
    last_time INTEGER NOT NULL,
    PRIMARY KEY (week_start, series_id, import_id, first_time, last_time)
) WITHOUT ROWID;

-- Every version of every row of the logs. Their pairs are in ticket_rows, with the identity '~'.
ALTER TABLE state_events RENAME TO old_state_events;
CREATE TABLE state_events (
    site_id INTEGER NOT NULL,
    source TEXT NOT NULL,
    time INTEGER NOT NULL,
    down INTEGER NOT NULL,
    ticket_id TEXT NOT NULL,
    import_id INTEGER NOT NULL, -- the newest export that gave the very same row
    planned INTEGER NOT NULL,
    type TEXT NOT NULL,
    cause TEXT NOT NULL,
    severity TEXT NOT NULL,
    first_import INTEGER, -- the first that did
    runner_up INTEGER, -- the newest but one
    paused INTEGER NOT NULL DEFAULT 0, -- neither down nor up
    depth REAL,
    cell TEXT NOT NULL DEFAULT '',
    excuse TEXT NOT NULL DEFAULT '',
    details TEXT NOT NULL DEFAULT ''
);
INSERT INTO state_events (site_id, source, time, down, ticket_id, import_id, planned, type, cause,
                          severity, first_import, runner_up)
SELECT *, first_import FROM old_state_events;
DROP TABLE old_state_events;
CREATE UNIQUE INDEX state_events_by_site ON state_events (site_id, source, time, down, paused,
    ticket_id, cell, cause, planned, type, severity, ifnull(depth, -1), excuse, details);
CREATE INDEX state_events_by_import ON state_events (import_id);
CREATE INDEX state_events_by_ticket_id ON state_events (site_id, source, ticket_id, down, time)
WHERE ticket_id <> '' AND NOT paused;
CREATE INDEX state_events_by_cause ON state_events (site_id, source, cause, down, time)
WHERE cause <> '' AND NOT paused;
