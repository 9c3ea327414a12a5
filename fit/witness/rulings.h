/* What a first hearing of all sites found, as far as the user wants it to count in a second. */
#pragma once

#include "core/records.h"

typedef struct {
    GHashTable *sources; /* a set: those whose tickets take measured depths */
    GHashTable *depths;  /* from a cause to a double */
    GHashTable *outages; /* from a SiteId to the SpanSet of its outages with no ticket */
} Rulings;

Rulings rulings_new(void);
void rulings_clear(Rulings *rulings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rulings, rulings_clear)

void rulings_add_outage(Rulings *rulings, SiteId site, Span span);

/* Whether the row's depth is to be measured. `cell_shares` is as in DepthRules. */
bool rulings_measure(const Rulings *rulings, const Ticket *row, GHashTable *cell_shares);

/* The measured depth if the row takes one, and else its own. */
double rulings_depth(const Rulings *rulings, const Ticket *row, GHashTable *cell_shares);

/* A copy of a site's rows, with those depths and a row for each of those outages, in order of
 * start; NULL if there is neither. */
GArray *rulings_apply(const Rulings *rulings, SiteId site, const GArray *rows,
                      GHashTable *cell_shares);
