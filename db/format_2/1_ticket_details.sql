-- What a ticket says besides its times.
ALTER TABLE ticket_rows ADD COLUMN depth REAL; -- NULL: not stated
ALTER TABLE ticket_rows ADD COLUMN cell TEXT NOT NULL DEFAULT '';
ALTER TABLE ticket_rows ADD COLUMN excuse TEXT NOT NULL DEFAULT ''; -- the --excuse that it matches
ALTER TABLE ticket_rows ADD COLUMN details TEXT NOT NULL DEFAULT ''; -- JSON: its --by columns
ALTER TABLE ticket_rows ADD COLUMN paused INTEGER NOT NULL DEFAULT 0; -- no outage: nobody watched
ALTER TABLE ticket_rows ADD COLUMN other_site INTEGER NOT NULL DEFAULT 0; -- filtered with its site

DROP VIEW tickets;
CREATE VIEW tickets AS
SELECT ticket_id, sites.name AS site, start_time, end_time, updated_time, planned, type, cause,
       severity, source, ticket_rows.import_id, sites.id AS site_id, depth, cell, excuse, details
FROM ticket_rows
LEFT JOIN site_aliases ON alias_id = ticket_rows.site_id
JOIN sites ON sites.id = ifnull(main_id, ticket_rows.site_id)
WHERE current AND NOT paused;
