/* What a site's events take of its service, where they overlap. */
#pragma once

#include "simulate/world.h"

/* Which events count. Each takes in those before it. */
typedef enum {
    HARM_TICKETED,   /* from when their tickets were opened */
    HARM_CUT_OFF,    /* and whatever cut the site off */
    HARM_UNTICKETED, /* and the silent outages */
    HARM_LEVELS,
} HarmLevel;

/* No moment is in two of these sets. */
typedef struct {
    SpanSet *planned;
    SpanSet *dead;
    SpanSet *interfered;
    SpanSet *sector_down[WORLD_SECTORS];
} Harm;

Harm harm_of(const WorldSite *site, HarmLevel level, Span window);
void harm_clear(Harm *harm);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Harm, harm_clear)

/* For how long in `span` the whole site carries nothing. */
Seconds harm_off_air(const Harm *harm, Span span);

/* The share of its demand that a sector carries in `span`. */
double harm_carried(const Harm *harm, guint sector, Span span);
