#include "report/score/toll.h"

#include "db/contract.h"
#include "report/score/advice.h"

/* Time in which a vertex passed nothing on, and the trouble and the outage behind that. */
typedef struct {
    Span span;
    Trouble *trouble;
    OutagePlace origin;
} Stoppage;

typedef struct {
    Db *db;
    Result *result;
    GPtrArray *troubles;
    GHashTable *unticketed; /* from a SiteId to its Unticketed that don't count as downtime */
    SpanSet *common;        /* the maintenance of all sites */

    /* Of the site in hand. */
    const Score *site;
    GHashTable *by_cause;
    WeekProfile profile;
    bool has_profile;
    const GArray *upstream; /* of Stoppage, in order and apart: those of the next vertex up */
    GArray *stoppages;      /* and its own */
} Ledger;

static Toll weigh(const Ledger *ledger, Span span, double depth) {
    const double hours = depth * to_hours(span_length(span));
    if (!ledger->has_profile) {
        return (Toll){hours, result_lead(ledger->result) == NULL ? hours : NAN};
    }
    return (Toll){hours,
                  depth * week_profile_integrate(&ledger->profile, ledger->result->zone, span)};
}

static Trouble *trouble_of(const Ledger *ledger, const char *cause) {
    Trouble *trouble = g_hash_table_lookup(ledger->by_cause, cause);
    if (trouble == NULL) {
        trouble = g_memdup2(&(Trouble){.site = ledger->site, .cause = cause}, sizeof(Trouble));
        g_hash_table_insert(ledger->by_cause, (gpointer)cause, trouble);
        g_ptr_array_add(ledger->troubles, trouble);
    }
    return trouble;
}

static void keep(Trouble *trouble, double hours) {
    trouble->hours_kept += hours;
    trouble->squares_kept += hours * hours;
}

static void count_failure(Trouble *trouble, bool is_repeat) {
    trouble->failures++;
    trouble->repeats += is_repeat;
}

/* The first that overlaps the span; NULL if none does. */
static const Stoppage *find_upstream(const Ledger *ledger, Span span) {
    const guint count = ledger->upstream != NULL ? ledger->upstream->len : 0;
    guint low = 0;
    for (guint high = count; low < high;) {
        const guint middle = low + (high - low) / 2;
        const bool is_over =
            g_array_index(ledger->upstream, Stoppage, middle).span.end <= span.start;
        low = is_over ? middle + 1 : low;
        high = is_over ? high : middle;
    }
    const Stoppage *next = low < count ? &g_array_index(ledger->upstream, Stoppage, low) : NULL;
    return next != NULL && next->span.start < span.end ? next : NULL;
}

static bool is_first_of_its_cause(const Score *site, const SiteOutage *outage, guint piece) {
    guint earlier = piece;
    while (earlier > outage->first_piece &&
           score_piece(site, earlier - 1)->cause != score_piece(site, piece)->cause) {
        earlier--;
    }
    return earlier == outage->first_piece;
}

static void enter_outage(const Ledger *ledger, guint index) {
    const Score *site = ledger->site;
    SiteOutage *outage = &site->outages[index];
    const bool is_repeat =
        index > 0 && outage->span.start - REPEAT_TIME <= site->outages[index - 1].span.end;
    const Stoppage *root = outage->first_piece < outage->end_piece &&
                                   score_piece(site, outage->first_piece)->is_symptom
                               ? find_upstream(ledger, outage->span)
                               : NULL;
    const OutagePlace own = {(guint)(site - result_site(ledger->result, 0)), index};
    outage->origin = root != NULL ? root->origin : own;
    outage->cut_off = (Toll){0, NAN};
    if (outage->first_piece == outage->end_piece && outage->is_failure) {
        count_failure(trouble_of(ledger, outage->cause), is_repeat);
    }
    for (guint i = outage->first_piece; i < outage->end_piece; i++) {
        const Downtime *piece = score_piece(site, i);
        const Toll toll = weigh(ledger, piece->span, piece->depth);
        const Stoppage *above = root != NULL ? find_upstream(ledger, piece->span) : NULL;
        Trouble *trouble = above != NULL ? above->trouble : trouble_of(ledger, piece->cause);
        const TollPart part = piece->is_from_traffic ? TOLL_TRAFFIC_ONLY : TOLL_TICKETED;
        toll_add(&ledger->result->story.parts[part], toll);
        toll_add(above != NULL ? &trouble->behind : &trouble->own, toll);
        const Stoppage stoppage = {piece->span, trouble,
                                   above != NULL ? above->origin : outage->origin};
        g_array_append_vals(ledger->stoppages, &stoppage, piece->is_full ? 1 : 0);
        if (above == NULL) {
            trouble->longest_hours = fmax(trouble->longest_hours, toll.hours);
            if (outage->is_failure && is_first_of_its_cause(site, outage, i)) {
                count_failure(trouble, is_repeat);
            }
            keep(trouble, toll.hours * freak_share_of(site->fit->freak, outage->span.start));
        }
    }
}

/* Adds their time to `taken`. */
static void enter_unticketed(const Ledger *ledger, SpanSet *taken) {
    const GPtrArray *all = g_hash_table_lookup(ledger->unticketed, &ledger->site->fit->site);
    for (guint i = 0; all != NULL && i < all->len; i++) {
        const Unticketed *outage = g_ptr_array_index(all, i);
        const Toll toll = weigh(ledger, span_clip(outage->span, ledger->result->summary.window), 1);
        Trouble *trouble = trouble_of(ledger, UNTICKETED_CAUSE);
        toll_add(&ledger->result->story.parts[TOLL_TRAFFIC_ONLY], toll);
        toll_add(&trouble->own, toll);
        trouble->failures += outage->span.start >= ledger->result->summary.window.start;
        keep(trouble, toll.hours);
        span_set_add(taken, outage->span);
    }
}

/* What the site lost in a span with no way out, beyond what its partial outages took. */
static Toll weigh_rest(const Ledger *ledger, Span span) {
    const Score *site = ledger->site;
    Toll rest = weigh(ledger, span, 1);
    for (guint k = score_first_outage_after(site, span.start);
         k < site->outage_count && site->outages[k].span.start < span.end; k++) {
        for (guint i = site->outages[k].first_piece; i < site->outages[k].end_piece; i++) {
            const Span both = span_clip(score_piece(site, i)->span, span);
            if (span_length(both) > 0) {
                toll_add(&rest, weigh(ledger, both, -score_piece(site, i)->depth));
            }
        }
    }
    return rest;
}

static void charge(const Ledger *ledger, const Stoppage *above, Span span) {
    Result *result = ledger->result;
    SiteOutage *origin = result_outage(result, above->origin);
    const Toll toll = weigh_rest(ledger, span);
    toll_add(&result->story.parts[TOLL_CUT_OFF], toll);
    toll_add(&above->trouble->behind, toll);
    toll_add(&origin->cut_off, toll);
    const Instant end = result->summary.window.end;
    result->last_day.cut_off += span.end == end && origin->span.end > end;
}

/* `taken` is the time that is entered already, or in which the site was not meant to be up. */
static void enter_cut_off(const Ledger *ledger, const SpanSet *unserved, const SpanSet *taken) {
    g_autoptr(SpanSet) own = span_set_new();
    for (guint i = 0; i < ledger->stoppages->len; i++) {
        span_set_add(own, g_array_index(ledger->stoppages, Stoppage, i).span);
    }
    span_set_normalise(own);
    g_autoptr(SpanSet) cut_off = span_set_new();
    for (guint i = 0; i < unserved->len; i++) {
        span_set_cut(own, span_set_at(unserved, i), cut_off);
    }
    g_autoptr(SpanSet) untaken = span_set_new();
    g_autoptr(SpanSet) counted = span_set_new();
    for (guint i = 0; i < cut_off->len; i++) {
        Span rest = span_set_at(cut_off, i);
        for (const Stoppage *above = NULL;
             span_length(rest) > 0 && (above = find_upstream(ledger, rest)) != NULL;
             rest.start = above->span.end) {
            const Stoppage stoppage = {span_clip(above->span, rest), above->trouble, above->origin};
            g_array_append_val(ledger->stoppages, stoppage);
            span_set_cut(taken, stoppage.span, g_array_set_size(untaken, 0));
            g_array_set_size(counted, 0);
            for (guint k = 0; k < untaken->len; k++) {
                span_set_cut(ledger->common, span_set_at(untaken, k), counted);
            }
            for (guint k = 0; ledger->site != NULL && k < counted->len; k++) {
                charge(ledger, above, span_set_at(counted, k));
            }
        }
    }
}

/* `site` is NULL for a link's end that is not scored, and `unserved` is NULL with no links. */
static bool enter_site(Ledger *ledger, const Score *site, const SpanSet *unserved, GError **error) {
    const Metric *lead = result_lead(ledger->result);
    const bool is_ever_unserved = unserved != NULL && unserved->len > 0;
    g_autoptr(SpanSet) taken = span_set_new();
    ledger->site = site;
    g_hash_table_remove_all(ledger->by_cause);
    if (site != NULL) {
        const SiteId id = site->fit->site;
        if ((lead != NULL && !db_profile_read(ledger->db, id, lead->name, &ledger->profile,
                                              &ledger->has_profile, error)) ||
            (is_ever_unserved && !db_unexposed_read(ledger->db, id, taken, error))) {
            return false;
        }
        for (guint i = 0; i < site->outage_count; i++) {
            enter_outage(ledger, i);
        }
        enter_unticketed(ledger, taken);
    }
    if (is_ever_unserved) {
        span_set_normalise(taken);
        enter_cut_off(ledger, unserved, taken);
    }
    return true;
}

static int earliest_first(gconstpointer left, gconstpointer right) {
    return compare_instants(&((const Stoppage *)left)->span.start,
                            &((const Stoppage *)right)->span.start);
}

/* The cells of a site that is wholly down have pieces that overlap. */
static void set_apart(GArray *stoppages) {
    g_array_sort(stoppages, earliest_first);
    Instant reach = INSTANT_DAWN;
    guint kept = 0;
    for (guint i = 0; i < stoppages->len; i++) {
        Stoppage one = g_array_index(stoppages, Stoppage, i);
        one.span.start = MAX(one.span.start, reach);
        if (span_extend(&reach, one.span) > 0) {
            g_array_index(stoppages, Stoppage, kept++) = one;
        }
    }
    g_array_set_size(stoppages, kept);
}

/* A site with no way out has none by its shortest, so it inherits its troubles along that. */
static bool enter_network(Ledger *ledger, const Backhaul *backhaul, GError **error) {
    g_auto(Forest) ways = forest_grow(backhaul->graph, backhaul->is_root, NULL);
    g_autoptr(GPtrArray) stoppages = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        g_ptr_array_add(stoppages, g_array_new(FALSE, FALSE, sizeof(Stoppage)));
    }
    GArray *upstream = NULL;
    for (guint i = 0; i < ways.reached; i++) {
        const guint v = ways.order[i];
        const guint parent = ways.parents[v].vertex;
        GArray *next = parent != NO_VERTEX ? g_ptr_array_index(stoppages, parent) : NULL;
        /* No later vertex hangs on it, and those of a long chain would not all fit. */
        if (upstream != NULL && upstream != next) {
            g_free(g_array_steal(upstream, NULL));
        }
        ledger->upstream = upstream = next;
        ledger->stoppages = g_ptr_array_index(stoppages, v);
        if (!enter_site(ledger, backhaul->scores[v], g_ptr_array_index(backhaul->cut_off, v),
                        error)) {
            return false;
        }
        set_apart(ledger->stoppages);
    }
    return true;
}

static bool enter_sites(Ledger *ledger, GError **error) {
    g_autoptr(GArray) stoppages = g_array_new(FALSE, FALSE, sizeof(Stoppage));
    bool ok = true;
    for (guint i = 0; ok && i < ledger->result->sites->len; i++) {
        ledger->stoppages = g_array_set_size(stoppages, 0);
        ok = enter_site(ledger, result_site(ledger->result, i), NULL, error);
    }
    return ok;
}

static GHashTable *gather_unticketed(const Witness *witness) {
    GHashTable *by_site =
        g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    const bool has_any = witness != NULL && !witness->summary.counts_unticketed;
    for (guint i = 0; has_any && i < witness->unticketed->len; i++) {
        Unticketed *outage = &g_array_index(witness->unticketed, Unticketed, i);
        if (!g_hash_table_contains(by_site, &outage->site)) {
            g_hash_table_insert(by_site, &outage->site, g_ptr_array_new());
        }
        g_ptr_array_add(g_hash_table_lookup(by_site, &outage->site), outage);
    }
    return by_site;
}

bool toll_score(Db *db, Result *result, GError **error) {
    g_autoptr(GPtrArray) troubles = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) unticketed = gather_unticketed(result->witness);
    g_autoptr(GHashTable) by_cause = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(SpanSet) common = span_set_new();
    Ledger ledger = {db, result, troubles, unticketed, common, .by_cause = by_cause};
    Story *story = &result->story;
    story->whole = (Toll){0, NAN};
    for (TollPart part = 0; part < TOLL_COUNT; part++) {
        story->parts[part] = story->whole;
    }
    if (!db_unexposed_read(db, ALL_SITES, common, error) ||
        !(result->backhaul != NULL ? enter_network(&ledger, result->backhaul, error)
                                   : enter_sites(&ledger, error))) {
        return false;
    }
    /* As in the network's own figure, sites whose demand is known and who lost nothing make 0. */
    const double nothing = 0 * result_cost(result, &result->network);
    for (TollPart part = 0; part < TOLL_COUNT; part++) {
        add_known(&story->parts[part].cost, nothing);
        toll_add(&story->whole, story->parts[part]);
    }
    advice_rank(result, troubles);
    return true;
}
