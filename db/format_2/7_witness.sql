-- What the traffic says of the tickets. Each fit writes these anew; without traffic they are empty.
CREATE TABLE witness (
    checked_share REAL,
    clock_offset INTEGER NOT NULL, -- the seconds by which the tickets are late
    counts_unticketed INTEGER NOT NULL,
    telling_sites INTEGER NOT NULL, -- those at which an outage would show
    collector_gap_hours REAL NOT NULL,
    cut_off_hours REAL NOT NULL
);

CREATE TABLE measured_depths (
    id INTEGER PRIMARY KEY,
    scope TEXT NOT NULL, -- network, cause or severity
    name TEXT NOT NULL,
    tickets INTEGER NOT NULL, -- those that it rests on
    depth REAL, depth_low REAL, depth_high REAL,
    counted_depth REAL
);

-- Traffic over the expected, hour by hour: twelve points around the starts, twelve around the ends.
CREATE TABLE depth_curves (depth_id INTEGER NOT NULL, point INTEGER NOT NULL, share REAL NOT NULL);

CREATE TABLE unticketed (
    site_id INTEGER NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    hours REAL NOT NULL, -- within the window, as is the loss
    lost REAL -- of the lead metric
);

CREATE TABLE contradicted (
    site_id INTEGER NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL, -- as it counts
    traffic_back INTEGER NOT NULL,
    was_open INTEGER NOT NULL,
    ticket_id TEXT NOT NULL,
    hours REAL NOT NULL, -- of the ticket after traffic came back, within the window
    demand REAL -- of the lead metric in those hours
);

-- For the page: a byte an hour, in percent of the peak.
CREATE TABLE traffic_sketches (
    site_id INTEGER PRIMARY KEY,
    start_time INTEGER NOT NULL,
    counter INTEGER NOT NULL, -- it shows the cells' availability
    peak REAL NOT NULL,
    actual BLOB NOT NULL,
    expected BLOB NOT NULL
);

ALTER TABLE downtime ADD COLUMN from_traffic INTEGER NOT NULL DEFAULT 0; -- it has no ticket
