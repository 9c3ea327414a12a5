#include "db/window_series.h"

#include "core/repeat.h"
#include "db/alias_sql.h"
#include "db/query.h"

struct WindowSeries {
    GHashTable *of_site; /* from a SiteId to an array of Recurrence */
    GHashTable *zones;   /* by name */
    Instant until;
};

static void free_rules(gpointer rules) {
    g_array_unref(rules);
}

static void free_zone(gpointer zone) {
    zone_free(zone);
}

void window_series_free(WindowSeries *series) {
    if (series != NULL) {
        g_hash_table_unref(series->of_site);
        g_hash_table_unref(series->zones);
        g_free(series);
    }
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WindowSeries, window_series_free)

static bool read_rule(Query *query, const WindowSeries *series, GError **error) {
    const SiteId site = column_int(query);
    Recurrence rule = {.first.start = column_int(query)};
    rule.first.end = column_int(query);
    rule.repeat = repeat_from_name(column_text(query));
    rule.until = column_time(query, INSTANT_FOREVER);
    const char *name = column_text(query);
    if (!g_hash_table_contains(series->zones, name)) {
        g_hash_table_insert(series->zones, g_strdup(name), zone_new(name, error));
    }
    if (!g_hash_table_contains(series->of_site, &site)) {
        g_hash_table_insert(series->of_site, g_memdup2(&site, sizeof site),
                            g_array_new(FALSE, FALSE, sizeof(Recurrence)));
    }
    rule.zone = g_hash_table_lookup(series->zones, name);
    g_array_append_val(g_hash_table_lookup(series->of_site, &site), rule);
    return rule.zone != NULL;
}

WindowSeries *db_window_series_read(Db *db, Instant until, GError **error) {
    g_autoptr(WindowSeries) series = g_new(WindowSeries, 1);
    *series =
        (WindowSeries){g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, free_rules),
                       g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_zone), until};
    Query query = query_begin(
        db, "SELECT " MAIN_OF("site_id") ", start_time, end_time, repeat, until_time, timezone"
                                         " FROM maintenance"
                                         " WHERE repeat IN ('daily', 'weekly', 'monthly')");
    bool ok = true;
    while (ok && query_next(&query)) {
        ok = read_rule(&query, series, error);
    }
    return query_finish(&query, ok ? error : NULL) && ok ? g_steal_pointer(&series) : NULL;
}

void window_series_add_windows(const WindowSeries *series, SiteId site, Instant since,
                               SpanSet *windows) {
    const GArray *rules = g_hash_table_lookup(series->of_site, &site);
    for (guint i = 0; rules != NULL && i < rules->len; i++) {
        recurrence_expand(&g_array_index(rules, Recurrence, i), (Span){since, series->until},
                          windows);
    }
}
