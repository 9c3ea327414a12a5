/* What happens at each site by itself: failures, planned work, alarms and silent outages. */
#pragma once

#include "simulate/world.h"

void events_run(const World *world);

/* A length of that mean, spread as the cause's lengths are. */
Seconds events_draw_length(const World *world, Cause cause, double mean_hours);
