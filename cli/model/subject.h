/* The sites that --site or --group chooses; with neither, all. */
#pragma once

#include "cli/options/options.h"
#include "report/result/result.h"

typedef struct {
    const Score *score;
    GPtrArray *members; /* of Score */
    char *phrase;       /* "site N-01", "the mean of the 10 sites with region North" */
} Subject;

/* The subject must be cleared even if this fails. */
MUST_CHECK bool subject_find(const Result *result, const Options *options, Subject *subject,
                             GError **error);
void subject_clear(Subject *subject);
