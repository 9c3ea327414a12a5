#include "fit/witness/hearing.h"

#include "fit/witness/comeback.h"
#include "fit/witness/unticketed.h"

/* A column of free text would give a curve for each ticket. */
enum { MOST_CURVES = 1000 };

bool hearing_open(Db *db, const Inventory *inventory, const TestimonyRules *rules,
                  const Rulings *rulings, Hearing *hearing, GError **error) {
    *hearing = (Hearing){.rules = rules,
                         .rulings = rulings,
                         .census = census_new(rules->range),
                         .upstream = upstream_read(db, inventory, error),
                         .polls = clocks_polls_new(),
                         .classes = depth_classes_new(),
                         .readings = g_array_new(FALSE, FALSE, sizeof(Reading)),
                         .silences = g_array_new(FALSE, FALSE, sizeof(SiteSilence)),
                         .last_silences = g_array_new(FALSE, FALSE, sizeof(SiteSilence)),
                         .contradictions = g_array_new(FALSE, FALSE, sizeof(Contradiction)),
                         .texts = g_string_chunk_new(256),
                         .has_samples = span_length(inventory->traffic_reach) > 0,
                         .summary.counts_unticketed = rules->counts_unticketed};
    return hearing->upstream != NULL;
}

void hearing_clear(Hearing *hearing) {
    census_clear(&hearing->census);
    g_clear_pointer(&hearing->upstream, upstream_free);
    g_clear_pointer(&hearing->polls, g_ptr_array_unref);
    depth_classes_clear(&hearing->classes);
    g_clear_pointer(&hearing->readings, g_array_unref);
    g_clear_pointer(&hearing->silences, g_array_unref);
    g_clear_pointer(&hearing->last_silences, g_array_unref);
    g_clear_pointer(&hearing->contradictions, g_array_unref);
    g_clear_pointer(&hearing->texts, g_string_chunk_free);
    g_clear_pointer(&hearing->unticketed, g_array_unref);
}

static double demand_within(const Hearing *hearing, SiteAccount account, Span span) {
    const Span within = span_clip(span, account.history->exposure.observed);
    return account.profile != NULL
               ? week_profile_integrate(account.profile, hearing->rules->zone, within)
               : NAN;
}

static void count_demand(Hearing *hearing, const Ticket *row, double demand, double depth) {
    if (isnan(demand) || !hearing->has_samples) {
        return;
    }
    DepthClass *const classes[] = {
        depth_class_at(&hearing->classes, 0),
        depth_class_of(&hearing->classes, SCOPE_CAUSE, row->cause),
        depth_class_of(&hearing->classes, SCOPE_SEVERITY, row->severity)};
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++) {
        classes[i]->demand += demand;
        classes[i]->lost += depth * demand;
    }
}

static void add_demands(Hearing *hearing, SiteAccount account) {
    for (guint i = 0; i < account.history->pieces->len; i++) {
        const Piece *piece = &g_array_index(account.history->pieces, Piece, i);
        const Ticket *row = piece->ticket;
        if (!row->is_from_traffic) {
            count_demand(hearing, row, demand_within(hearing, account, piece->span), piece->depth);
        }
        if (rulings_measure(hearing->rulings, row, account.cell_shares)) {
            depth_class_of(&hearing->classes, SCOPE_CAUSE, row->cause)->unmeasured +=
                (double)span_length(piece->span);
        }
    }
    Instant reach = INSTANT_DAWN;
    for (guint i = 0; i < account.rows->len; i++) {
        const Ticket *row = &g_array_index(account.rows, Ticket, i);
        if (ticket_is_harmless(row)) {
            const Span fresh = {MAX(reach, row->span.start), row->span.end};
            count_demand(hearing, row, demand_within(hearing, account, fresh), 0);
            reach = MAX(reach, row->span.end);
        }
    }
}

static void add_contradictions(Hearing *hearing, const Site *site, const GArray *comebacks,
                               SiteAccount account) {
    for (guint i = 0; i < comebacks->len; i++) {
        const Comeback *comeback = &g_array_index(comebacks, Comeback, i);
        const Ticket *row = comeback->row;
        const Span within = span_clip(comeback->ordinary, account.history->exposure.observed);
        const bool was_open = ticket_is_open(row);
        if (!was_open &&
            rulings_depth(hearing->rulings, row, account.cell_shares) < LEAST_CONTRADICTED) {
            continue;
        }
        const Contradiction contradiction = {
            .site = site->id,
            .site_name = site->name,
            .span = {row->span.start, was_open ? comeback->ordinary.start : row->span.end},
            .traffic_back = comeback->ordinary.start,
            .was_open = was_open,
            .ticket_id = g_string_chunk_insert(hearing->texts, row->id),
            .hours = to_hours(span_length(within)),
            .demand = demand_within(hearing, account, within)};
        g_array_append_vals(hearing->contradictions, &contradiction, contradiction.hours > 0);
    }
}

void hearing_add_account(Hearing *hearing, const Site *site, const Testimony *testimony,
                         SiteAccount account) {
    add_demands(hearing, account);
    add_contradictions(hearing, site, testimony->comebacks, account);
}

static void add_readings(Hearing *hearing, const Readouts *readouts) {
    g_array_append_vals(hearing->readings, readouts->all->data, readouts->all->len);
    for (guint i = 0; i < readouts->all->len; i++) {
        const Reading *reading = &g_array_index(readouts->all, Reading, i);
        DepthClass *cause =
            depth_class_of(&hearing->classes, SCOPE_CAUSE, reading->labels[SCOPE_CAUSE]);
        if (cause->around != NULL || hearing->classes.all->len < MOST_CURVES) {
            depth_class_add_surroundings(cause,
                                         &g_array_index(readouts->surroundings, Surroundings, i));
        }
    }
}

void hearing_add_testimony(Hearing *hearing, const SiteInput *input, const Testimony *testimony) {
    const Site *site = input->site;
    hearing->downtime += testimony->readouts.downtime;
    upstream_add_site(hearing->upstream, site->id, testimony->tickets, input->maintenance);
    if (!testimony->can_tell) {
        tally_add(&hearing->untelling, site->name);
        return;
    }
    hearing->summary.telling_sites++;
    census_add(&hearing->census, testimony);
    clocks_vote(hearing->polls, testimony->trials);
    add_readings(hearing, &testimony->readouts);
    const SiteSilence last = {site,
                              {.dark = span_clip(testimony->last_silence, hearing->rules->window)}};
    g_array_append_vals(hearing->last_silences, &last, span_length(last.silence.dark) > 0);
    for (guint i = 0; i < testimony->silences->len; i++) {
        const SiteSilence silence = {site, g_array_index(testimony->silences, Silence, i)};
        g_array_append_val(hearing->silences, silence);
    }
}

/* Drops the readings whose darkness may be the collector's, and returns the seconds of downtime
 * that the others have checked. */
static double sift_readings(GArray *readings, const SpanSet *gaps, const SpanSet *unheard) {
    double checked = 0;
    guint kept = 0;
    for (guint i = 0; i < readings->len; i++) {
        const Reading reading = g_array_index(readings, Reading, i);
        const Seconds doubtful =
            reading.has_dark ? span_set_overlap(reading.has_blank ? unheard : gaps, reading.span)
                             : 0;
        if (10 * doubtful < span_length(reading.span)) {
            checked += reading.checked;
            g_array_index(readings, Reading, kept++) = reading;
        }
    }
    g_array_set_size(readings, kept);
    return checked;
}

static int longer_outage_first(gconstpointer left, gconstpointer right) {
    const double lead = ((const Unticketed *)right)->hours - ((const Unticketed *)left)->hours;
    return (lead > 0) - (lead < 0);
}

static int longer_contradiction_first(gconstpointer left, gconstpointer right) {
    const double lead =
        ((const Contradiction *)right)->hours - ((const Contradiction *)left)->hours;
    return (lead > 0) - (lead < 0);
}

void hearing_conclude(Hearing *hearing) {
    WitnessSummary *summary = &hearing->summary;
    g_autoptr(SpanSet) gaps = span_set_new();
    g_autoptr(SpanSet) unheard = span_set_new();
    census_find_gaps(&hearing->census, gaps, unheard);
    summary->clock_offset = clocks_offset(hearing->polls);
    /* Tickets on another clock are laid over the wrong samples. */
    g_array_set_size(hearing->readings, summary->clock_offset == 0 ? hearing->readings->len : 0);
    const double checked = sift_readings(hearing->readings, gaps, unheard);
    summary->checked_share = hearing->downtime > 0 ? fmin(1, checked / hearing->downtime) : NAN;
    depth_classes_measure(&hearing->classes, hearing->readings);
    g_clear_pointer(&hearing->readings, g_array_unref);
    hearing->unticketed = unticketed_sift(
        hearing->silences,
        (Alibis){gaps, unheard, hearing->upstream, summary->clock_offset, hearing->rules->window},
        summary);
    for (guint i = 0; i < hearing->last_silences->len; i++) {
        const SiteSilence *last = &g_array_index(hearing->last_silences, SiteSilence, i);
        if (span_length(last->silence.dark) - span_set_overlap(unheard, last->silence.dark) >=
            SHORTEST_SILENCE) {
            tally_add(&hearing->gone_dark, last->site->name);
            hearing->has_gone_dark_lately |=
                last->silence.dark.start > hearing->rules->window.end - WEEK;
        }
    }
    g_array_sort(hearing->unticketed, longer_outage_first);
    g_array_sort(hearing->contradictions, longer_contradiction_first);
}

void hearing_rule(const Hearing *hearing, Rulings *rulings) {
    for (guint i = 0; g_hash_table_size(rulings->sources) > 0 && i < hearing->classes.all->len;
         i++) {
        const MeasuredDepth *measured = &depth_class_at(&hearing->classes, i)->measured;
        if (measured->kind == SCOPE_CAUSE && !isnan(measured->depth.value)) {
            const double depth = depth_to_apply(measured);
            g_hash_table_insert(rulings->depths, g_strdup(measured->name),
                                g_memdup2(&depth, sizeof depth));
        }
    }
    for (guint i = 0; hearing->summary.counts_unticketed && i < hearing->unticketed->len; i++) {
        const Unticketed *outage = &g_array_index(hearing->unticketed, Unticketed, i);
        rulings_add_outage(rulings, outage->site, outage->span);
    }
}
