-- The least place that a metric has had among a file's metrics. NULL: only format 1 has seen it.
ALTER TABLE metrics ADD COLUMN place INTEGER;

-- How long the samples of an import last, where its rows say so.
CREATE TABLE sample_lengths (
    import_id INTEGER PRIMARY KEY REFERENCES imports,
    seconds INTEGER NOT NULL,
    firm INTEGER NOT NULL -- 0: only for a series of one sample, which has no step
);

-- Runs of a cell's samples that last another time than the rest of their import.
CREATE TABLE odd_sample_lengths (
    site_id INTEGER NOT NULL,
    cell TEXT NOT NULL COLLATE NOCASE,
    import_id INTEGER NOT NULL,
    first_time INTEGER NOT NULL,
    last_time INTEGER NOT NULL,
    seconds INTEGER NOT NULL,
    PRIMARY KEY (site_id, cell, import_id, first_time)
) WITHOUT ROWID;
