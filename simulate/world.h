/* The synthetic operator: its sites, and what happens to them. */
#pragma once

#include "simulate/causes.h"
#include "simulate/settings.h"

#include <gsl/gsl_rng.h>

enum {
    WORLD_REGIONS = 4, /* which the sites take in turn */
    WORLD_SECTORS = 3,
};

typedef struct {
    const char *name;
    const char *target;
    const char *service_hours;
} WorldContract;

typedef struct {
    const char *name;
    bool writes_zeros; /* for a dead site; the others write no row */
    bool is_by_cell;   /* its traffic and tickets name the sector */
} WorldVendor;

typedef struct {
    char name[16];
    const char *region;
    const char *area;
    const WorldVendor *vendor;
    const WorldContract *contract;
    double business_share; /* how far its week follows office hours */
    Span service;
    double failure_rate; /* its own, per hour of up-time */
    double mttr_hours;
    double cause_shares[CAUSE_COUNT];
    double repeat_share; /* of its repairs, that don't last */
    double mean_gb;
    double mean_users;
    double sector_shares[WORLD_SECTORS];
    bool is_gateway;
    bool is_hub;    /* others' traffic passes through it */
    GArray *events; /* of WorldEvent */
} WorldSite;

typedef struct {
    const WorldSite *site;
    Span span; /* may end after the window: then its ticket is open */
    Cause cause;
    guint sector;        /* that an antenna fault takes */
    bool is_repeat;      /* of the site's last failure */
    const char *root;    /* the site or link whose failure cut this site off, or NULL */
    Instant ticket_time; /* INSTANT_FOREVER if it has no ticket */
} WorldEvent;

typedef struct {
    char name[36];
    WorldSite *from; /* in a tree, the end nearer the gateway */
    WorldSite *to;
    double mtbf_hours;
    double mttr_hours;
} WorldLink;

typedef struct {
    const SimulateSettings *settings;
    gsl_rng *random;
    WorldSite *sites;
    GPtrArray *links; /* of WorldLink */
} World;

MUST_CHECK bool world_create(const SimulateSettings *settings, World *world, GError **error);
void world_clear(World *world);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(World, world_clear)

/* Scales the unlike sites so that together they have the MTBF and MTTR that were asked for. */
void world_calibrate(const World *world);

bool world_chance(const World *world, double chance);
/* A lognormal factor whose mean is 1. */
double world_scatter(const World *world, double sigma);
/* An exponential time. */
Seconds world_wait(const World *world, double mean_hours);

/* The part of the window in which the site is in service. */
Span world_period(const World *world, const WorldSite *site);

/* The site's demand in an hour of the week, as a multiple of its mean. */
double world_demand(const WorldSite *site, int hour_of_week);

static inline const WorldEvent *world_event_at(const WorldSite *site, guint index) {
    return &g_array_index(site->events, WorldEvent, index);
}

double world_event_depth(const WorldEvent *event);
bool world_has_ticket(const World *world, const WorldEvent *event);
/* Whether any event has that cause. */
bool world_has_cause(const World *world, Cause cause);

/* The cell as the exports name it, or "" if they name none. */
const char *world_cell_name(const WorldSite *site, guint sector);
const char *world_event_cell(const WorldEvent *event);
