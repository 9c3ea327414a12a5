/* What the guessers go by, and what they leave for the user to say. */
#pragma once

#include "ingest/layout/choices.h"
#include "ingest/layout/guess/profile.h"

typedef struct {
    RecordKind kind;
    const IngestSettings *settings;
    const Profile *profile;
    const Layout *layout;
    const Row *units;
    const double *known_sites; /* for each column, the share of its cells that name a stored site */
    bool is_named_for_site;    /* the file's name is that of a stored site */
    const bool *is_settled;    /* for each role: by --map, or by the source's last file */
} Evidence;

/* A lead of less than this favours neither reading. */
#define CLEAR_LEAD 1.25
