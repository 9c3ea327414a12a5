-- The column that each import took for each role. A source's next file with that header takes the same.
CREATE TABLE import_columns (
    import_id INTEGER NOT NULL REFERENCES imports,
    header_key TEXT NOT NULL, -- a hash of the kind, the source, the settings and the header
    role TEXT NOT NULL,
    column_name TEXT NOT NULL,
    reason TEXT NOT NULL,
    doubt TEXT,
    severity TEXT,
    unit REAL NOT NULL -- the seconds in a bare number of a duration; else 0
);
CREATE INDEX import_columns_by_key ON import_columns (header_key, import_id);

-- Each --depth and --excuse of an import, and whether any of its rows matched.
CREATE TABLE import_rules (
    import_id INTEGER NOT NULL REFERENCES imports,
    rule TEXT NOT NULL,
    matched INTEGER NOT NULL
);
