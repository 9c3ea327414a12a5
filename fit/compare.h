/* Did a change at some sites help? From the loaded data, whatever the last fit's window. */
#pragma once

#include "fit/input/inventory.h"
#include "fit/window/phases.h"

/* `changed` is a set of the inventory's Site. The inventory must be of all time, and the settings'
 * window is not used. Writes nothing. `comparison` must be cleared even if this fails. */
MUST_CHECK bool compare_run(Db *db, const Inventory *inventory, GHashTable *changed,
                            PhaseRules rules, FitSettings settings, Comparison *comparison,
                            GError **error);
