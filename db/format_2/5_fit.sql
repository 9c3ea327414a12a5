-- Rows that a filter left out now show that their site was watched. Format 1 kept only a few of
-- them, and not whether the filter was on the site, so those go on showing nothing.
UPDATE ticket_rows SET other_site = 1 WHERE filtered;

-- With it, the tickets are counted without reading them.
CREATE INDEX ticket_rows_uncounted ON ticket_rows (paused) WHERE NOT current OR paused;

-- Partial outages. Downtime is the integral of depth over the impaired time.
ALTER TABLE figures ADD COLUMN impaired_hours REAL;
ALTER TABLE figures ADD COLUMN outlook_mean_depth REAL;
UPDATE figures
SET impaired_hours = downtime_hours, outlook_mean_depth = iif(outlook_mttr_hours > 0, 1, NULL);

ALTER TABLE previous ADD COLUMN impaired_hours REAL NOT NULL DEFAULT 0;
UPDATE previous SET impaired_hours = downtime_hours;

ALTER TABLE outages ADD COLUMN impaired_seconds INTEGER NOT NULL DEFAULT 0;
UPDATE outages SET impaired_seconds = downtime_seconds;

-- The key's columns stand first, or the integrity check of SQLite 3.40 finds NULLs that aren't there.
ALTER TABLE downtime RENAME TO old_downtime;
CREATE TABLE downtime (
    site_id INTEGER NOT NULL,
    start_time INTEGER NOT NULL,
    cell TEXT NOT NULL, -- only stretches of different cells overlap
    end_time INTEGER NOT NULL,
    outage_start INTEGER NOT NULL,
    cause TEXT NOT NULL,
    severity TEXT NOT NULL,
    shared_seconds INTEGER NOT NULL, -- of its downtime, what would remain without its cause
    depth REAL NOT NULL, -- its downtime is depth * (end_time - start_time)
    site_down INTEGER NOT NULL, -- the whole site was
    PRIMARY KEY (site_id, start_time, cell)
) WITHOUT ROWID;
INSERT INTO downtime
SELECT site_id, start_time, '', end_time, outage_start, cause, severity, shared_seconds, 1, 1
FROM old_downtime;
DROP TABLE old_downtime;
