/* The depth that the traffic shows for all tickets, and for those of each cause and severity. */
#pragma once

#include "fit/witness/readings.h"

typedef struct {
    MeasuredDepth measured;
    double demand;        /* the traffic that was expected during its tickets */
    double lost;          /* what is counted of that */
    double unmeasured;    /* seconds of downtime that were to take a measured depth, and don't */
    Surroundings *around; /* summed; NULL until it has some */
    GPtrArray *readings;  /* of Reading, until they are weighed */
} DepthClass;

typedef struct {
    GPtrArray *all; /* of DepthClass; the network's is the first */
    GHashTable *by_label[LABEL_KINDS];
} DepthClasses;

DepthClasses depth_classes_new(void);
void depth_classes_clear(DepthClasses *classes);

/* Adds it if it is new. Labels that are alike have one address, which must outlive the classes. */
DepthClass *depth_class_of(DepthClasses *classes, ScopeKind kind, const char *label);

static inline DepthClass *depth_class_at(const DepthClasses *classes, guint index) {
    return g_ptr_array_index(classes->all, index);
}

void depth_class_add_surroundings(DepthClass *class, const Surroundings *around);

/* Measures each class from an array of Reading, and puts them in order of demand. */
void depth_classes_measure(DepthClasses *classes, const GArray *readings);

/* The depth for tickets to take: 0 or 1 where the measured one can't be told from that. */
double depth_to_apply(const MeasuredDepth *measured);
