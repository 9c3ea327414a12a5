-- Checksums. A block whose samples no longer add up to its total gets none, and so counts as damaged.
ALTER TABLE traffic_blocks ADD COLUMN checksum INTEGER;
ALTER TABLE traffic_shadows ADD COLUMN checksum INTEGER;
UPDATE traffic_blocks SET checksum = block_checksum(series_id, week_start, runs, doubles, total);
UPDATE traffic_shadows SET checksum = block_checksum(series_id, week_start, runs, doubles, NULL);

CREATE TABLE checksums (
    table_name TEXT NOT NULL,
    part INTEGER NOT NULL, -- 0, or in ticket_rows the id divided by 1024
    checksum INTEGER NOT NULL,
    PRIMARY KEY (table_name, part)
) WITHOUT ROWID;
