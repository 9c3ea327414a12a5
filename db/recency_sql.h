/* Pieces of SQL about the order of exports; for this folder only. */
#pragma once

#include "db/query.h"
#include "db/recency.h"

/* The fields of a Recency, of a row of imports. */
#define RECENCY(import) import ".reach, " import ".arrival, " import ".id"
#define RECENCY_OF(id) "(SELECT " RECENCY("own") " FROM imports AS own WHERE own.id = " id ")"

static inline Recency column_recency(Query *query) {
    Recency recency = {.reach = column_int(query)};
    recency.arrival = column_int(query);
    recency.import = column_int(query);
    return recency;
}

/* A time beyond this is a plan or a slip. The day allows for a wrong zone. */
#define LATEST_PROOF "(SELECT loaded_at + 86400 FROM imports WHERE id = ?1)"

/* A row that several exports give is stored once, with the newest. When import ?1 goes, the first
 * of these two steps forgets it, and the second hands its rows to another export that gave them. */
#define FORGET_SIGHTINGS(table)                                                                    \
    "UPDATE " table " SET first_import = nullif(first_import, ?1),"                                \
    " runner_up = nullif(runner_up, ?1) WHERE ?1 IN (first_import, runner_up)"
#define HAND_BACK(table)                                                                           \
    "UPDATE " table " SET import_id = ifnull(runner_up, first_import), runner_up = NULL,"          \
    " first_import = nullif(first_import, ifnull(runner_up, first_import))"                        \
    " WHERE import_id = ?1 AND ifnull(runner_up, first_import) NOT NULL"
