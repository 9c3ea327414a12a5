/* Which of the lists in JSON holds the records. docs/formats.md gives the rules. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "ingest/table/json/walk.h"

typedef struct {
    char *path;
    bool has_time; /* else its records take the time of the record that holds them */
} Choice;

/* Judges by the first `documents`, a JSON array. `wanted` is the path of --sheet, or NULL. */
MUST_CHECK bool choice_of_records(json_t *documents, RecordKind kind, const char *wanted,
                                  Choice *choice, Notices *notices, GError **error);
