/* How one set of sites moved from an earlier period to a later one, against how the others did. */
#pragma once

#include "core/comparison.h"

/* With fewer outages in the two periods together, an arm says nothing. */
enum { CHANGE_FEWEST_EVENTS = 10 };

typedef struct {
    guint site; /* from 0, within its arm */
    guint day;  /* from 0, within its period */
    bool is_after;
    bool may_be_new; /* its site may have come into service since the earlier period began */
    double size;     /* above 0: a failure, its hours, or what it lost */
} ChangeEvent;

typedef struct {
    guint sites;
    GArray *events; /* of ChangeEvent */
} ChangeArm;

Change change_estimate(const ChangeArm arms[ARM_COUNT], guint days);
