#include "fit/scopes/site_sets.h"

#include "core/text.h"
#include "db/sites.h"
#include "fit/traffic/periodicity.h"

/* A column such as an address or a latitude, in which nearly every site differs, groups nothing. */
enum { MOST_GROUPS = 500, FEWEST_TO_JUDGE = 20 };

static SiteSet *new_set(const char *column, const char *name, Span hours, int64_t most_weeks,
                        guint metric_count) {
    SiteSet *set = g_new(SiteSet, 1);
    *set = (SiteSet){column, name, g_array_new(FALSE, FALSE, sizeof(guint)),
                     g_new(Hourly, metric_count), metric_count};
    const int64_t count = MIN(span_length(hours), most_weeks * HOURS_PER_WEEK);
    for (guint i = 0; i < metric_count; i++) {
        set->traffic[i] = hourly_new(hours.end - count, (size_t)count);
    }
    return set;
}

static void free_set(gpointer data) {
    SiteSet *set = data;
    for (guint i = 0; i < set->metric_count; i++) {
        hourly_clear(&set->traffic[i]);
    }
    g_free(set->traffic);
    g_array_unref(set->members);
    g_free(set);
}

static void free_groups(gpointer groups) {
    g_ptr_array_unref(groups);
}

static void add_column(SiteSets *sets, const SiteGroup *rows, guint count, Span hours,
                       guint metric_count) {
    g_autoptr(GHashTable) by_value = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < count; i++) {
        g_hash_table_insert(by_value, text_key(rows[i].value), NULL);
    }
    const guint values = g_hash_table_size(by_value);
    if (text_is_one_of(rows[0].name, TARGET_COLUMNS) || values > MOST_GROUPS ||
        (values > FEWEST_TO_JUDGE && values > count - count / 5)) {
        return;
    }
    for (guint i = 0; i < count; i++) {
        char *key = text_key(rows[i].value);
        SiteSet *set = g_hash_table_lookup(by_value, key);
        if (set == NULL) {
            set = new_set(rows[i].name, rows[i].value, hours, SITE_WEEKS, metric_count);
            g_ptr_array_add(sets->all, set);
        }
        g_hash_table_insert(by_value, key, set);
        GPtrArray *own = g_hash_table_lookup(sets->of_site, &rows[i].site);
        if (own == NULL) {
            own = g_ptr_array_new();
            g_hash_table_insert(sets->of_site, g_memdup2(&rows[i].site, sizeof(SiteId)), own);
        }
        g_ptr_array_add(own, set);
    }
}

SiteSets site_sets_new(const GArray *groups, Span hours, guint metric_count) {
    SiteSets sets = {g_ptr_array_new_with_free_func(free_set),
                     g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, free_groups)};
    g_ptr_array_add(sets.all, new_set("", "", hours, NETWORK_WEEKS, metric_count));
    const SiteGroup *rows = (const SiteGroup *)groups->data;
    for (guint first = 0, end = 0; first < groups->len; first = end) {
        while (end < groups->len && g_str_equal(rows[end].name, rows[first].name)) {
            end++;
        }
        add_column(&sets, rows + first, end - first, hours, metric_count);
    }
    return sets;
}

void site_sets_clear(SiteSets *sets) {
    g_clear_pointer(&sets->all, g_ptr_array_unref);
    g_clear_pointer(&sets->of_site, g_hash_table_unref);
}

static void join(SiteSet *set, guint place, const Hourly *traffic, const SiteDemand *demands) {
    g_array_append_val(set->members, place);
    for (guint i = 0; i < set->metric_count; i++) {
        hourly_add_part(&set->traffic[i], &traffic[i], demands[i].mean);
    }
}

void site_sets_join(SiteSets *sets, SiteId site, guint place, const Hourly *traffic,
                    const SiteDemand *demands) {
    join(g_ptr_array_index(sets->all, 0), place, traffic, demands);
    const GPtrArray *groups = g_hash_table_lookup(sets->of_site, &site);
    for (guint i = 0; groups != NULL && i < groups->len; i++) {
        join(g_ptr_array_index(groups, i), place, traffic, demands);
    }
}

void site_sets_drop_empty(SiteSets *sets) {
    g_hash_table_remove_all(sets->of_site);
    for (guint i = sets->all->len - 1; i > 0; i--) {
        if (site_sets_at(sets, i)->members->len == 0) {
            g_ptr_array_remove_index(sets->all, i);
        }
    }
}
