#include "report/score/outage_list.h"

static int compare_costliest_first(gconstpointer left, gconstpointer right) {
    const ListedOutage *a = left;
    const ListedOutage *b = right;
    return a->cost != b->cost
               ? (a->cost < b->cost) - (a->cost > b->cost)
               : (a->downtime_hours < b->downtime_hours) - (a->downtime_hours > b->downtime_hours);
}

static void prune(OutageList *list) {
    g_array_sort(list->outages, compare_costliest_first);
    list->is_full = list->outages->len >= MOST_OUTAGES_LISTED;
    g_array_set_size(list->outages, MIN(list->outages->len, MOST_OUTAGES_LISTED));
}

void outage_list_offer(OutageList *list, ListedOutage outage) {
    list->count++;
    if (list->is_full &&
        compare_costliest_first(&outage, outage_list_at(list, MOST_OUTAGES_LISTED - 1)) >= 0) {
        return;
    }
    g_array_append_val(list->outages, outage);
    if (list->outages->len == 2 * MOST_OUTAGES_LISTED) {
        prune(list);
    }
}

bool outage_list_finish(OutageList *list, Db *db, GStringChunk *texts, GError **error) {
    prune(list);
    bool ok = true;
    for (guint i = 0; ok && i < list->outages->len; i++) {
        ListedOutage *outage = &g_array_index(list->outages, ListedOutage, i);
        ok = db_outage_text_read(db, outage->site, outage->span.start, &outage->text, texts, error);
    }
    return ok;
}
