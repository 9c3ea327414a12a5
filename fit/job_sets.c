#include "core/text.h"
#include "core/week.h"
#include "fit/job.h"

/* A column such as an address or a latitude, in which nearly every site differs, groups nothing. */
enum { MOST_GROUPS = 500, FEWEST_TO_JUDGE = 20 };

static SiteSet *add_set(Job *job, const char *column, const char *name, int64_t most_weeks) {
    SiteSet *set = g_new(SiteSet, 1);
    *set = (SiteSet){column,
                     name,
                     g_array_new(FALSE, FALSE, sizeof(guint)),
                     g_new(Hourly, job->metrics->len),
                     {1, 1, 1}};
    const int64_t hours = MIN(span_length(job->traffic_hours), most_weeks * HOURS_PER_WEEK);
    for (guint i = 0; i < job->metrics->len; i++) {
        set->traffic[i] = hourly_new(job->traffic_hours.end - hours, (size_t)hours);
    }
    g_ptr_array_add(job->sets, set);
    return set;
}

static void add_column(Job *job, const SiteGroup *rows, guint count) {
    g_autoptr(GHashTable) sets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < count; i++) {
        g_hash_table_insert(sets, text_key(rows[i].value), NULL);
    }
    const guint values = g_hash_table_size(sets);
    if (text_is_one_of(rows[0].name, TARGET_COLUMNS) || values > MOST_GROUPS ||
        (values > FEWEST_TO_JUDGE && values > count - count / 5)) {
        return;
    }
    for (guint i = 0; i < count; i++) {
        char *key = text_key(rows[i].value);
        SiteSet *set = g_hash_table_lookup(sets, key);
        set = set != NULL ? set : add_set(job, rows[i].name, rows[i].value, SITE_WEEKS);
        g_hash_table_insert(sets, key, set);
        GPtrArray *own = g_hash_table_lookup(job->sets_of_site, &rows[i].site);
        if (own == NULL) {
            own = g_ptr_array_new();
            g_hash_table_insert(job->sets_of_site, g_memdup2(&rows[i].site, sizeof(SiteId)), own);
        }
        g_ptr_array_add(own, set);
    }
}

bool job_make_sets(Job *job, GError **error) {
    add_set(job, "", "", NETWORK_WEEKS);
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(SiteGroup));
    if (!db_site_groups_read(job->db, groups, job->texts, error)) {
        return false;
    }
    const SiteGroup *rows = (const SiteGroup *)groups->data;
    for (guint first = 0, end = 0; first < groups->len; first = end) {
        while (end < groups->len && g_str_equal(rows[end].name, rows[first].name)) {
            end++;
        }
        add_column(job, rows + first, end - first);
    }
    return true;
}

static void join(const Job *job, SiteSet *set, const Hourly *traffic, const SiteDemand *demands) {
    const guint place = job->records->len;
    g_array_append_val(set->members, place);
    for (guint i = 0; i < job->metrics->len; i++) {
        hourly_add_part(&set->traffic[i], &traffic[i], demands[i].mean);
    }
}

void job_join_sets(Job *job, SiteId site, const Hourly *traffic, const SiteDemand *demands) {
    join(job, g_ptr_array_index(job->sets, 0), traffic, demands);
    const GPtrArray *groups = g_hash_table_lookup(job->sets_of_site, &site);
    for (guint i = 0; groups != NULL && i < groups->len; i++) {
        join(job, g_ptr_array_index(groups, i), traffic, demands);
    }
}

void job_free_sets(Job *job) {
    for (guint i = 0; i < job->sets->len; i++) {
        SiteSet *set = g_ptr_array_index(job->sets, i);
        for (guint k = 0; k < job->metrics->len; k++) {
            hourly_clear(&set->traffic[k]);
        }
        g_free(set->traffic);
        g_array_unref(set->members);
        g_free(set);
    }
    g_ptr_array_unref(job->sets);
    g_hash_table_unref(job->sets_of_site);
}
