/* The links between the sites, and the failures that spread along them. */
#pragma once

#include "simulate/world.h"

/* Adds the links and gateways, and makes the hubs sturdier than other sites. */
void backhaul_connect(const World *world);

/* Lets the links fail, and gives each site an event for whatever cuts it off from the gateways.
 * The sites must have their own events by now. */
void backhaul_spread_failures(const World *world);
