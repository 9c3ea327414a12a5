/* The sites that a comparison's --site and --group name. */
#pragma once

#include "cli/options/options.h"
#include "fit/input/inventory.h"

/* A set of the inventory's Site. Fails on a name that matches none. */
MUST_CHECK GHashTable *changed_sites_find(const Inventory *inventory, const Options *options,
                                          GError **error);
