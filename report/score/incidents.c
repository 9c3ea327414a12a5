#include "report/score/incidents.h"

#include "core/sort.h"
#include "report/score/joins.h"

enum { MOST_OF_LAST_DAY = 100 };

/* An incident, as far as ranking needs it. */
typedef struct {
    double cost;
    double downtime_hours;
    Instant start;
    guint first; /* the places of its first and last member */
    guint last;
    bool is_on_last_day;
} Event;

typedef struct {
    const Result *result;
    Joins joins;
    guint *next; /* the place of each one's next member; 0 after the last */
} Events;

static const double *lost_of(const Result *result, const Member *member) {
    const Score *site = result_site(result, member->site);
    return &site->outages_lost[(gsize)(member->outage - site->outages) * result->metrics->len];
}

static double cost_of(const Result *result, const Member *member) {
    const int lead = result->summary.lead_metric;
    return (lead >= 0 ? fmax(0, lost_of(result, member)[lead]) : member->outage->downtime_hours) +
           fmax(0, member->outage->cut_off.cost);
}

/* Of a year's events few are listed. Tells by top member which may be. */
static bool *find_candidates(const Result *result, const Joins *joins) {
    bool *is_candidate = g_new0(bool, joins->count);
    g_autofree double *costs = g_new0(double, joins->count);
    for (Member *member = joins->members; member < joins->members + joins->count; member++) {
        const ptrdiff_t top = member_top(member) - joins->members;
        costs[top] += cost_of(result, member);
        is_candidate[top] |= last_day_has_failure(&result->last_day, member->outage);
    }
    g_autofree double *sorted = g_memdup2(costs, joins->count * sizeof *costs);
    sort_magnitudes(sorted, joins->count);
    const guint least = joins->count - MIN(joins->count, MOST_INCIDENTS_LISTED);
    for (guint i = 0; i < joins->count; i++) {
        is_candidate[i] |= costs[i] >= sorted[least];
    }
    return is_candidate;
}

static GArray *sum_candidates(const Events *events) {
    const Result *result = events->result;
    const Joins *joins = &events->joins;
    g_autofree bool *is_candidate = find_candidates(result, joins);
    GArray *all = g_array_new(FALSE, FALSE, sizeof(Event));
    g_autofree guint *numbers = g_new0(guint, joins->count); /* by top member, from 1 */
    for (guint i = 0; i < joins->count; i++) {
        Member *member = &joins->members[i];
        const ptrdiff_t top = member_top(member) - joins->members;
        if (!is_candidate[top]) {
            continue;
        }
        if (numbers[top] == 0) {
            const Event fresh = {.start = INSTANT_FOREVER, .first = i, .last = i};
            numbers[top] = g_array_append_val(all, fresh)->len;
        }
        Event *event = &g_array_index(all, Event, numbers[top] - 1);
        events->next[event->last] = i;
        events->next[i] = 0;
        event->last = i;
        event->start = MIN(event->start, member->outage->span.start);
        event->cost += cost_of(result, member);
        event->downtime_hours += member->outage->downtime_hours;
        event->is_on_last_day |= last_day_has_failure(&result->last_day, member->outage);
    }
    return all;
}

/* The cause with the most downtime, of those that are stated. */
static const char *main_cause(const GPtrArray *members) {
    g_autoptr(GHashTable) by_cause = g_hash_table_new(NULL, NULL);
    g_autofree double *sums = g_new0(double, members->len);
    const char *cause = "";
    double most = -1;
    for (guint i = 0; i < members->len; i++) {
        const SiteOutage *outage = ((const Member *)g_ptr_array_index(members, i))->outage;
        double *sum = g_hash_table_lookup(by_cause, outage->cause);
        sum = sum != NULL ? sum : &sums[i];
        g_hash_table_insert(by_cause, (gpointer)outage->cause, sum);
        *sum += outage->downtime_hours;
        if (outage->cause[0] != '\0' && *sum > most) {
            most = *sum;
            cause = outage->cause;
        }
    }
    return cause;
}

/* A small hub that a storm took down among many other sites is not the root of the storm. */
static const Member *find_root(const GPtrArray *members) {
    for (guint i = 0; i < members->len; i++) {
        const Member *member = g_ptr_array_index(members, i);
        if (2 * (member->explained + 1) > members->len && member->explained > 0) {
            return member;
        }
    }
    return NULL;
}

static const char *join_ids(const GPtrArray *members, GStringChunk *texts) {
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GString) joined = g_string_new(NULL);
    for (guint i = 0; i < members->len; i++) {
        member_list_ids(g_ptr_array_index(members, i), texts, ids);
    }
    for (guint i = 0; i < ids->len; i++) {
        if (g_hash_table_add(seen, g_ptr_array_index(ids, i))) {
            g_string_append(g_string_append(joined, i > 0 ? ", " : ""), g_ptr_array_index(ids, i));
        }
    }
    return g_string_chunk_insert(texts, joined->str);
}

static Incident describe(const Events *events, const Event *event) {
    const Result *result = events->result;
    Incident incident = {SPAN_NONE, g_ptr_array_new(), .downtime_hours = event->downtime_hours,
                         .lost = result_new_unknowns(result),
                         .cut_off = {0, 0 * result_cost(result, &result->network)}};
    g_autoptr(GPtrArray) members = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = event->first; members->len == 0 || i != 0; i = events->next[i]) {
        g_ptr_array_add(members, &events->joins.members[i]);
    }
    members_sort(members);
    for (guint i = 0; i < members->len; i++) {
        const Member *member = g_ptr_array_index(members, i);
        const Score *site = result_site(result, member->site);
        incident.span = span_hull(incident.span, member->outage->span);
        toll_add(&incident.cut_off, member->outage->cut_off);
        if (g_hash_table_add(seen, (gpointer)site)) {
            g_ptr_array_add(incident.sites, (gpointer)site->fit->name);
        }
        for (guint k = 0; k < result->metrics->len; k++) {
            add_known(&incident.lost[k], lost_of(result, member)[k]);
        }
    }
    const Member *root = find_root(members);
    incident.root = root != NULL ? result_site(result, root->site)->fit->name : NULL;
    incident.cause =
        root != NULL && root->outage->cause[0] != '\0' ? root->outage->cause : main_cause(members);
    incident.ticket_ids = join_ids(members, result->texts);
    return incident;
}

static int compare_costliest_first(gconstpointer left, gconstpointer right) {
    const Event *a = left;
    const Event *b = right;
    const double excess =
        a->cost != b->cost ? b->cost - a->cost : b->downtime_hours - a->downtime_hours;
    return excess != 0 ? (excess > 0) - (excess < 0) : compare_instants(&a->start, &b->start);
}

static void offer(IncidentList *list, int64_t most, const Events *events, const Event *event) {
    if (list->count++ < most) {
        const Incident incident = describe(events, event);
        g_array_append_val(list->costliest, incident);
    }
}

void incidents_list(Result *result) {
    g_auto(Joins) joins = joins_find(result);
    g_autofree guint *next = g_new(guint, joins.count);
    const Events events = {result, joins, next};
    g_autoptr(GArray) all = sum_candidates(&events);
    g_array_sort(all, compare_costliest_first);
    for (guint i = 0; i < all->len; i++) {
        const Event *event = &g_array_index(all, Event, i);
        offer(&result->incidents, MOST_INCIDENTS_LISTED, &events, event);
        if (event->is_on_last_day) {
            offer(&result->last_day.incidents, MOST_OF_LAST_DAY, &events, event);
        }
    }
    result->incidents.count = 0;
    for (guint i = 0; i < joins.count; i++) {
        result->incidents.count += joins.members[i].parent == &joins.members[i];
    }
}
