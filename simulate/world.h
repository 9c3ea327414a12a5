/* The synthetic operator: its sites, and what happens to them. */
#pragma once

#include "simulate/simulate.h"

#include <gsl/gsl_rng.h>

enum { WORLD_REGIONS = 4 }; /* which the sites take in turn */

typedef struct {
    char name[16];
    const char *region;
    const char *vendor;
    const char *area;
    double business_share; /* how far its week follows office hours */
    Span service;
    double failure_rate; /* per hour of up-time */
    double mttr_hours;
    double mean_gb;
    double mean_users;
    bool is_gateway;
    SpanSet *off_air;
} WorldSite;

typedef struct {
    const WorldSite *site;
    Span span; /* may end after the window: then the export shows it open */
    bool is_planned;
    const char *cause;
    const char *severity;
} WorldTicket;

typedef struct {
    const WorldSite *site;
    Span span;
} WorldWindow;

typedef struct {
    const WorldSite *from;
    const WorldSite *to;
    double mtbf_hours;
    double mttr_hours;
} WorldLink;

typedef struct {
    const SimulateSettings *settings;
    gsl_rng *random;
    WorldSite *sites;
    GArray *tickets;     /* of WorldTicket, in order of start */
    GArray *maintenance; /* of WorldWindow */
    GArray *links;       /* of WorldLink */
} World;

MUST_CHECK bool world_create(const SimulateSettings *settings, World *world, GError **error);
void world_clear(World *world);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(World, world_clear)

/* A lognormal factor whose mean is 1. */
double world_scatter(const World *world, double sigma);

/* Fills in the tickets, the maintenance windows and each site's time off the air. */
void world_run(World *world);

/* Fills in the links and gateways, with a generator of its own. They cause no ticket. */
void world_connect(const World *world);

/* The site's demand in an hour of the week, as a multiple of its mean. */
double world_demand(const WorldSite *site, int hour_of_week);
