#include "db/traffic.h"

#include "db/aliases.h"
#include "db/block_store.h"

typedef struct {
    Sample sample;
    uint32_t import;
} Sourced;

static int by_time_and_import(gconstpointer left, gconstpointer right) {
    const Sourced *a = left;
    const Sourced *b = right;
    const int64_t lead = a->sample.time != b->sample.time ? a->sample.time - b->sample.time
                                                          : (int64_t)a->import - b->import;
    return (lead > 0) - (lead < 0);
}

static void interleave(GArray *samples, const GArray *imports) {
    g_autoptr(GArray) all = g_array_sized_new(FALSE, FALSE, sizeof(Sourced), samples->len);
    for (guint i = 0; i < samples->len; i++) {
        const Sourced one = {g_array_index(samples, Sample, i),
                             g_array_index(imports, uint32_t, i)};
        g_array_append_val(all, one);
    }
    g_array_sort(all, by_time_and_import);
    g_array_set_size(samples, 0);
    const Sourced *sorted = (const Sourced *)all->data;
    for (guint i = 0; i < all->len; i++) {
        if (i + 1 == all->len || sorted[i + 1].sample.time != sorted[i].sample.time) {
            g_array_append_val(samples, sorted[i].sample);
        }
    }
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
    interleave(samples, imports);
    return true;
}
