#include "db/traffic.h"

#include "db/aliases.h"
#include "db/block_store.h"
#include "db/recency.h"

typedef struct {
    Sample sample;
    uint32_t import;
} Sourced;

static int by_time(gconstpointer left, gconstpointer right) {
    return compare_instants(&((const Sourced *)left)->sample.time,
                            &((const Sourced *)right)->sample.time);
}

static bool keep_newer(Db *db, Sourced *kept, Sourced other, GError **error) {
    Recency recencies[2];
    if (!db_recency_read(db, kept->import, &recencies[0], error) ||
        !db_recency_read(db, other.import, &recencies[1], error)) {
        return false;
    }
    *kept = recency_compare(recencies[0], recencies[1]) > 0 ? *kept : other;
    return true;
}

static bool interleave(Db *db, GArray *samples, const GArray *imports, GError **error) {
    g_autoptr(GArray) all = g_array_sized_new(FALSE, FALSE, sizeof(Sourced), samples->len);
    for (guint i = 0; i < samples->len; i++) {
        const Sourced one = {g_array_index(samples, Sample, i),
                             g_array_index(imports, uint32_t, i)};
        g_array_append_val(all, one);
    }
    g_array_sort(all, by_time);
    g_array_set_size(samples, 0);
    const Sourced *sorted = (const Sourced *)all->data;
    bool ok = true;
    for (guint i = 0; ok && i < all->len;) {
        Sourced kept = sorted[i++];
        for (; ok && i < all->len && sorted[i].sample.time == kept.sample.time; i++) {
            ok = keep_newer(db, &kept, sorted[i], error);
        }
        g_array_append_val(samples, kept.sample);
    }
    return ok;
}

bool db_traffic_read(Db *db, SeriesId series, Span span, GArray *samples, GError **error) {
    g_autoptr(GArray) twins = g_array_new(FALSE, FALSE, sizeof(SeriesId));
    g_array_set_size(samples, 0);
    if (!db_alias_twin_series(db, series, twins, error)) {
        return false;
    }
    if (twins->len <= 1) {
        return blocks_read(db, series, span, samples, NULL, error);
    }
    g_autoptr(GArray) imports = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (guint i = 0; i < twins->len; i++) {
        if (!blocks_read(db, g_array_index(twins, SeriesId, i), span, samples, imports, error)) {
            return false;
        }
    }
    return interleave(db, samples, imports, error);
}
