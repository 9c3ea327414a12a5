/* Choosing between the values that several exports gave for one sample. */
#include "db/block_store.h"
#include "db/recency.h"
#include "db/recency_sql.h"
#include "db/traffic.h"

typedef struct {
    SeriesId series;
    Instant week_start;
} BlockKey;

/* A block's shadows are its lower layers, the latest uppermost, and the block itself is the top. */
typedef struct {
    Sample sample;
    uint32_t import;
    guint layer;
    bool is_open; /* to challenge, because it has just changed hands */
} Claim;

typedef struct {
    Span times; /* both ends included */
    Recency export;
} Repeat;

typedef struct {
    Db *db;
    ImportId import; /* whose samples are in question */
    bool is_removed;
    Clashes *clashes;
    GArray *repeats; /* of the block at hand */
} Settler;

static int by_time_and_top(gconstpointer left, gconstpointer right) {
    const Claim *a = left;
    const Claim *b = right;
    const int64_t lead = a->sample.time != b->sample.time ? a->sample.time - b->sample.time
                                                          : (int64_t)b->layer - a->layer;
    return (lead > 0) - (lead < 0);
}

/* Only a later import can have repeated it. */
static bool covers(const Repeat *repeat, const Claim *claim) {
    return repeat->export.import > claim->import && repeat->times.start <= claim->sample.time &&
           claim->sample.time <= repeat->times.end;
}

/* The first import from `from` on that repeated the claim, or 0. */
static ImportId first_repeater(const Settler *settler, const Claim *claim, ImportId from) {
    for (guint i = 0; i < settler->repeats->len; i++) {
        const Repeat *repeat = &g_array_index(settler->repeats, Repeat, i);
        if (repeat->export.import >= from && covers(repeat, claim)) {
            return repeat->export.import;
        }
    }
    return 0;
}

/* Empties the layers into claims, in order of time. What counts of a removed import passes to one
 * that repeated it. */
static GArray *take_claims(const Settler *settler, const GArray *layers) {
    GArray *claims = g_array_new(FALSE, FALSE, sizeof(Claim));
    for (guint layer = 0; layer < layers->len; layer++) {
        const Block *block = &g_array_index(layers, Block, layer);
        for (guint i = 0; i < block->samples->len; i++) {
            Claim claim = {g_array_index(block->samples, Sample, i),
                           g_array_index(block->imports, uint32_t, i), layer, false};
            if (settler->is_removed && claim.import == settler->import) {
                claim.import =
                    layer + 1 == layers->len ? (uint32_t)first_repeater(settler, &claim, 0) : 0;
                claim.is_open = true;
            }
            g_array_append_vals(claims, &claim, claim.import != 0);
        }
        g_array_set_size(block->samples, 0);
        g_array_set_size(block->imports, 0);
    }
    g_array_sort(claims, by_time_and_top);
    return claims;
}

static bool read_repeats(const Settler *settler, BlockKey key, GError **error) {
    Query query = query_begin(
        settler->db, "SELECT its.first_time, its.last_time, " RECENCY(
                         "imports") " FROM traffic_repeats AS its JOIN imports ON id = import_id"
                                    " WHERE week_start = ? AND series_id = ? ORDER BY import_id");
    bind_int(&query, key.week_start);
    bind_int(&query, key.series);
    g_array_set_size(settler->repeats, 0);
    while (query_next(&query)) {
        Repeat repeat = {.times.start = column_int(&query)};
        repeat.times.end = column_int(&query);
        repeat.export = column_recency(&query);
        g_array_append_val(settler->repeats, repeat);
    }
    return query_finish(&query, error);
}

/* That of the newest export that gave the value: its own, or a later import's that repeated it. */
static bool read_backing(const Settler *settler, const Claim *claim, Recency *backing,
                         GError **error) {
    const bool ok = db_recency_read(settler->db, claim->import, backing, error);
    for (guint i = 0; i < settler->repeats->len; i++) {
        const Repeat *repeat = &g_array_index(settler->repeats, Repeat, i);
        if (covers(repeat, claim) && repeat->export.import != settler->import &&
            recency_compare(repeat->export, *backing) > 0) {
            *backing = repeat->export;
        }
    }
    return ok;
}

/* Of claims on one time, lifts the newest export's to the top. */
static bool choose(const Settler *settler, Claim *claims, guint count, guint top, GError **error) {
    Claim *best = claims;
    Recency best_backing = {0};
    for (guint i = 0; count > 1 && i < count; i++) {
        Recency backing;
        if (!read_backing(settler, &claims[i], &backing, error)) {
            return false;
        }
        if (i == 0 || recency_compare(backing, best_backing) > 0) {
            best = &claims[i];
            best_backing = backing;
        }
    }
    if (best != claims && claims->layer == top) {
        claims->layer = best->layer;
        settler->clashes->lost++;
        settler->clashes->last_winner = best_backing.import;
    }
    best->layer = top;
    return true;
}

static bool settle_block(const Settler *settler, BlockKey key, GError **error) {
    g_autoptr(GArray) layers = block_array_new();
    if (!shadows_take(settler->db, key.series, key.week_start, layers, error)) {
        return false;
    }
    const guint top = layers->len;
    Block block = block_new(key.week_start);
    g_array_append_val(layers, block);
    if (!block_read(settler->db, key.series, &block, error) || !read_repeats(settler, key, error)) {
        return false;
    }
    g_autoptr(GArray) all = take_claims(settler, layers);
    Claim *claims = (Claim *)all->data;
    bool ok = true;
    for (guint first = 0, end = 0; ok && first < all->len; first = end) {
        while (end < all->len && claims[end].sample.time == claims[first].sample.time) {
            end++;
        }
        /* Other samples stay as they are: format 1 chose them by arrival. */
        const Claim *shown = &claims[first];
        const bool is_in_question =
            shown->layer != top || shown->is_open || shown->import == settler->import ||
            first_repeater(settler, shown, settler->import) == settler->import;
        ok = !is_in_question || choose(settler, claims + first, end - first, top, error);
    }
    for (guint i = 0; i < all->len; i++) {
        block_append(&g_array_index(layers, Block, claims[i].layer), claims[i].sample,
                     claims[i].import);
    }
    for (guint i = 0; ok && i < top; i++) {
        ok = shadow_add(settler->db, key.series, &g_array_index(layers, Block, i), error);
    }
    return ok && block_replace(settler->db, key.series, &block, error);
}

/* `query` gives the blocks' series and weeks. */
static bool settle_blocks(Settler settler, Query query, GError **error) {
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(BlockKey));
    g_autoptr(GArray) repeats = g_array_new(FALSE, FALSE, sizeof(Repeat));
    settler.repeats = repeats;
    while (query_next(&query)) {
        BlockKey key = {.series = column_int(&query)};
        key.week_start = column_int(&query);
        g_array_append_val(keys, key);
    }
    bool ok = query_finish(&query, error);
    for (guint i = 0; ok && i < keys->len; i++) {
        ok = settle_block(&settler, g_array_index(keys, BlockKey, i), error);
    }
    return ok;
}

// clang-format off
/* Where import ?1 has replaced samples, from shadow ?2 on, if a newer export begins by time ?3. */
static const char BLOCKS_IN_DISPUTE[] =
    "SELECT DISTINCT series_id, week_start FROM traffic_shadows NOT INDEXED WHERE rowid >= ?2"
    " AND EXISTS (SELECT 1 FROM imports AS own, imports AS other WHERE own.id = ?1"
    "  AND other.kind = 'traffic' AND other.reach >= own.reach AND other.first_time <= ?3"
    "  AND (" RECENCY("other") ") > (" RECENCY("own") "))";

#define IN_ITS_WEEKS                                                                               \
    "week_start BETWEEN (SELECT first_time - 604799 FROM imports WHERE id = ?1)"                   \
    " AND (SELECT last_time FROM imports WHERE id = ?1)"
// clang-format on

bool db_traffic_finish_import(Db *db, ImportId import, Instant last, Clashes *clashes,
                              GError **error) {
    Query query = query_begin(db, "SELECT min(max(?2, 0), " LATEST_PROOF ")");
    bind_int(&query, import);
    bind_int(&query, last);
    Instant reach = 0;
    if (!query_int(&query, &reach, error) || !db_recency_set(db, import, reach, error)) {
        return false;
    }
    query = query_begin(db, BLOCKS_IN_DISPUTE);
    bind_int(&query, import);
    bind_id(&query, clashes->first_shadow);
    bind_int(&query, last);
    return settle_blocks((Settler){db, import, false, clashes, NULL}, query, error);
}

bool db_traffic_remove_import(Db *db, ImportId import, GError **error) {
    static const char *const FORGET[] = {
        "DELETE FROM traffic_repeats WHERE import_id = ?1 AND " IN_ITS_WEEKS};
    Query query =
        query_begin(db, "SELECT series_id, week_start FROM series CROSS JOIN traffic_blocks"
                        " ON series_id = series.id WHERE " IN_ITS_WEEKS);
    bind_int(&query, import);
    return settle_blocks((Settler){db, import, true, &(Clashes){0}, NULL}, query, error) &&
           db_run_steps(db, FORGET, 1, import, NULL, error);
}
