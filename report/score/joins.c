#include "report/score/joins.h"

#include "report/score/together.h"

#include <string.h>

/* Some systems use an id again, or give it to a kind of alarm. */
#define LONGEST_ID_GAP DAY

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

static void join_by_ids(const Joins *joins) {
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    g_autoptr(GHashTable) last_to_end = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    for (guint i = 0; i < joins->by_time->len; i++) {
        Member *member = g_ptr_array_index(joins->by_time, i);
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
    g_autofree bool *is_begun = g_new0(bool, joins->by_time->len);
    g_autoptr(GPtrArray) firsts = g_ptr_array_new();
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(Start));
    for (guint i = 0; i < joins->by_time->len; i++) {
        Member *member = g_ptr_array_index(joins->by_time, i);
        const ptrdiff_t top = member_top(member) - joins->members;
        if (!is_begun[top] && member->outage->is_failure) {
            const Start start = {member->start, .site = member->site};
            g_array_append_val(starts, start);
            g_ptr_array_add(firsts, member);
        }
        is_begun[top] = true;
    }
    together_mark(result, starts);
    for (guint i = 1; i < starts->len; i++) {
        if (g_array_index(starts, Start, i).is_with_previous) {
            join(g_ptr_array_index(firsts, i), g_ptr_array_index(firsts, i - 1));
        }
    }
}

static int compare_starts(gconstpointer left, gconstpointer right) {
    return compare_instants(&(*(Member *const *)left)->start, &(*(Member *const *)right)->start);
}

Joins joins_find(const Result *result) {
    g_autofree guint *first_of_site = g_new0(guint, result->sites->len + 1);
    for (guint i = 0; i < result->sites->len; i++) {
        first_of_site[i + 1] = first_of_site[i] + result_site(result, i)->outage_count;
    }
    const guint count = first_of_site[result->sites->len];
    const Joins joins = {g_new0(Member, count + 1), g_ptr_array_sized_new(count)};
    for (guint i = 0; i < result->sites->len; i++) {
        for (guint k = 0; k < result_site(result, i)->outage_count; k++) {
            const SiteOutage *outage = &result_site(result, i)->outages[k];
            Member *member = &joins.members[first_of_site[i] + k];
            Member *origin =
                &joins.members[first_of_site[outage->origin.site] + outage->origin.outage];
            *member = (Member){outage, outage->span.start, origin, i, member->explained};
            origin->explained += origin != member;
            g_ptr_array_add(joins.by_time, member);
        }
    }
    g_ptr_array_sort(joins.by_time, compare_starts);
    join_by_ids(&joins);
    join_starts(result, &joins);
    return joins;
}

void joins_clear(Joins *joins) {
    g_free(joins->members);
    g_ptr_array_unref(joins->by_time);
}
