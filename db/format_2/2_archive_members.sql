-- The exports in each archive of several, so that an unchanged one need not be unpacked.
CREATE TABLE archive_members (
    archive TEXT NOT NULL,
    name TEXT NOT NULL, -- its imports have the path archive/name
    stamp TEXT, -- the archive's, as in imports
    PRIMARY KEY (archive, name)
);
