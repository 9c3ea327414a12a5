/* All that the database holds on one site, as far back as a fit needs it. */
#pragma once

#include "db/ticket_reads.h"
#include "fit/input/inventory.h"
#include "fit/input/site_traffic.h"

typedef struct {
    const Site *site;
    Span service; /* as listed, or as far as its samples reach if only traffic names it */
    TicketList tickets;
    SpanSet *maintenance; /* its own */
    SiteTraffic traffic;
} SiteInput;

static inline bool site_is_only_in_traffic(const Site *site) {
    return !site->is_listed && !site->has_tickets;
}

/* Reads sites one after another, and gives causes and severities that are alike one address. */
typedef struct SiteReader SiteReader;

/* `labels` receives the text of those causes and severities. */
SiteReader *site_reader_new(Db *db, const Inventory *inventory, Seconds merge_gap,
                            GStringChunk *labels);
void site_reader_free(SiteReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SiteReader, site_reader_free)

/* Reads the tickets of the outages that end from `since` on, and the samples in `range`. `input`
 * must be cleared even if this fails. */
MUST_CHECK bool site_input_read(SiteReader *reader, const Site *site, Instant since, Span range,
                                SiteInput *input, GError **error);
/* Replaces its tickets and samples with those of all time. */
MUST_CHECK bool site_input_widen(SiteReader *reader, SiteInput *input, GError **error);
void site_input_clear(SiteInput *input);
