-- A window that comes again: daily, weekly or monthly, by the clock of its zone.
ALTER TABLE maintenance ADD COLUMN repeat TEXT NOT NULL DEFAULT '';
ALTER TABLE maintenance ADD COLUMN until_time INTEGER; -- none starts from then on
ALTER TABLE maintenance ADD COLUMN timezone TEXT NOT NULL DEFAULT '';
ALTER TABLE before_maintenance ADD COLUMN repeat TEXT NOT NULL DEFAULT '';
ALTER TABLE before_maintenance ADD COLUMN until_time INTEGER;
ALTER TABLE before_maintenance ADD COLUMN timezone TEXT NOT NULL DEFAULT '';
DROP INDEX maintenance_by_site;
CREATE UNIQUE INDEX maintenance_by_site
ON maintenance (ifnull(site_id, 0), start_time, end_time, repeat);

ALTER TABLE downtime ADD COLUMN details TEXT NOT NULL DEFAULT ''; -- as in tickets

-- The downtime of each outage that has an excused ticket, divided anew: what the other tickets
-- cover falls to them, and only the rest to an excuse.
CREATE TABLE contract_downtime (
    site_id INTEGER NOT NULL,
    outage_start INTEGER NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    depth REAL NOT NULL,
    cause TEXT NOT NULL,
    severity TEXT NOT NULL,
    details TEXT NOT NULL,
    excuse TEXT NOT NULL -- empty: it counts
);
CREATE INDEX contract_downtime_by_site ON contract_downtime (site_id, outage_start);

-- The time that is no exposure: planned, paused or out of service. Stretches may overlap.
CREATE TABLE unexposed (
    site_id INTEGER NOT NULL, -- 0: every site
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    PRIMARY KEY (site_id, start_time, end_time)
) WITHOUT ROWID;

-- The same for a fit that format 1 holds. A site that only traffic names began with its samples.
WITH served AS (
    SELECT site_id, CAST(round(service_hours * 3600) AS INTEGER) AS seconds,
           max(fit.from_time, coalesce(
               site_list.from_time,
               (SELECT min(first_time) FROM series JOIN traffic_blocks ON series_id = series.id
                WHERE series.site_id = figures.site_id AND site_list.site_id IS NULL
                  AND NOT EXISTS (SELECT 1 FROM ticket_rows WHERE site_id = figures.site_id)),
               0)) AS since
    FROM fit, figures LEFT JOIN site_list USING (site_id) WHERE scope = 'site'),
stretches (site_id, start_time, end_time) AS (
    SELECT site_id, from_time, since FROM served, fit
    UNION SELECT site_id, since + seconds, to_time FROM served, fit
    UNION SELECT site_id, start_time, ifnull(end_time, to_time) FROM tickets, fit WHERE planned
    UNION SELECT coalesce(main_id, site_id, 0), start_time, end_time
          FROM maintenance LEFT JOIN site_aliases ON alias_id = site_id)
INSERT INTO unexposed SELECT stretches.* FROM stretches, fit
WHERE max(start_time, from_time) < min(end_time, to_time);
