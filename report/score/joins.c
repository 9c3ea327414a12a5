#include "report/score/joins.h"

#include "report/score/together.h"

#include <string.h>

/* Some systems use an id again, or give it to a kind of alarm. */
#define LONGEST_ID_GAP DAY

enum { HASHES_PER_MEMBER = 16 };

Member *member_top(Member *member) {
    while (member->parent != member) {
        member->parent = member->parent->parent;
        member = member->parent;
    }
    return member;
}

static void join(Member *member, Member *onto) {
    member_top(member)->parent = member_top(onto);
}

void member_list_ids(const Member *member, GStringChunk *texts, GPtrArray *ids) {
    for (const char *at = member->outage->ticket_ids; *at != '\0';) {
        const char *comma = strstr(at, ", ");
        g_ptr_array_add(ids, comma != NULL ? g_string_chunk_insert_len(texts, at, comma - at)
                                           : (gpointer)at);
        at = comma != NULL ? comma + strlen(", ") : "";
    }
}

static int compare_members(gconstpointer left, gconstpointer right) {
    return compare_instants(&(*(Member *const *)left)->outage->span.start,
                            &(*(Member *const *)right)->outage->span.start);
}

void members_sort(GPtrArray *members) {
    g_ptr_array_sort(members, compare_members);
}

/* Few ids are shared, and a table of all of a million is slow. So this finds the members with an
 * id whose hash comes twice, in order of start. */
static GPtrArray *find_likely_sharers(const Joins *joins, GStringChunk *texts) {
    const gsize size = HASHES_PER_MEMBER * (gsize)joins->count + 1;
    g_autofree uint8_t *seen = g_new0(uint8_t, size);
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    GPtrArray *sharers = g_ptr_array_new();
    for (guint i = 0; i < joins->count; i++) {
        member_list_ids(&joins->members[i], texts, ids);
    }
    for (guint i = 0; i < ids->len; i++) {
        uint8_t *times = &seen[g_str_hash(g_ptr_array_index(ids, i)) % size];
        *times = *times > 0 ? 2 : 1;
    }
    for (guint i = 0; i < joins->count; i++) {
        bool may_share = false;
        g_ptr_array_set_size(ids, 0);
        member_list_ids(&joins->members[i], texts, ids);
        for (guint k = 0; k < ids->len; k++) {
            may_share |= seen[g_str_hash(g_ptr_array_index(ids, k)) % size] > 1;
        }
        if (may_share) {
            g_ptr_array_add(sharers, &joins->members[i]);
        }
    }
    members_sort(sharers);
    return sharers;
}

static void join_by_ids(const Joins *joins) {
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    g_autoptr(GPtrArray) sharers = find_likely_sharers(joins, texts);
    g_autoptr(GHashTable) last_to_end = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    for (guint i = 0; i < sharers->len; i++) {
        Member *member = g_ptr_array_index(sharers, i);
        const Span span = member->outage->span;
        g_ptr_array_set_size(ids, 0);
        member_list_ids(member, texts, ids);
        for (guint k = 0; k < ids->len; k++) {
            Member *earlier = g_hash_table_lookup(last_to_end, g_ptr_array_index(ids, k));
            if (earlier != NULL && span.start - earlier->outage->span.end <= LONGEST_ID_GAP) {
                join(member, earlier);
            }
            if (earlier == NULL || span.end > earlier->outage->span.end) {
                g_hash_table_insert(last_to_end, g_ptr_array_index(ids, k), member);
            }
        }
    }
}

/* What is joined already is one start, or a hub's outage would draw in whatever else failed. */
static void join_starts(const Result *result, const Joins *joins) {
    g_autofree const Member **firsts = g_new0(const Member *, joins->count); /* by top member */
    for (Member *member = joins->members; member < joins->members + joins->count; member++) {
        const Member **first = &firsts[member_top(member) - joins->members];
        if (*first == NULL || member->outage->span.start < (*first)->outage->span.start) {
            *first = member;
        }
    }
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(Start));
    for (guint i = 0; i < joins->count; i++) {
        if (firsts[i] != NULL && firsts[i]->outage->is_failure) {
            const Start start = {firsts[i]->outage->span.start, .site = firsts[i]->site,
                                 .owner = i};
            g_array_append_val(starts, start);
        }
    }
    g_array_sort(starts, compare_instants);
    together_mark(result, starts);
    const Start *all = (const Start *)starts->data;
    for (guint i = 1; i < starts->len; i++) {
        if (all[i].is_with_previous) {
            join(&joins->members[all[i].owner], &joins->members[all[i - 1].owner]);
        }
    }
}

Joins joins_find(const Result *result) {
    g_autofree guint *first_of_site = g_new0(guint, result->sites->len + 1);
    for (guint i = 0; i < result->sites->len; i++) {
        first_of_site[i + 1] = first_of_site[i] + result_site(result, i)->outage_count;
    }
    const guint count = first_of_site[result->sites->len];
    const Joins joins = {g_new0(Member, count + 1), count};
    for (guint i = 0; i < result->sites->len; i++) {
        for (guint k = 0; k < result_site(result, i)->outage_count; k++) {
            const SiteOutage *outage = &result_site(result, i)->outages[k];
            Member *member = &joins.members[first_of_site[i] + k];
            Member *origin =
                &joins.members[first_of_site[outage->origin.site] + outage->origin.outage];
            *member = (Member){outage, origin, i, member->explained};
            origin->explained += origin != member;
        }
    }
    if (count > 1) {
        join_by_ids(&joins);
        join_starts(result, &joins);
    }
    return joins;
}

void joins_clear(Joins *joins) {
    g_free(joins->members);
}
