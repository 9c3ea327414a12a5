#include "db/sample_lengths.h"

#include "db/aliases.h"
#include "db/block_store.h"

bool db_lengths_write(Db *db, ImportId import, Seconds usual, bool is_firm, GError **error) {
    Query query = query_begin(db, "INSERT INTO sample_lengths VALUES (?, ?, ?)");
    bind_int(&query, import);
    bind_int(&query, usual);
    bind_int(&query, is_firm);
    return query_run(&query, error);
}

bool db_lengths_write_odd(Db *db, ImportId import, OddRun run, GError **error) {
    Query query = query_begin(db, "INSERT OR REPLACE INTO odd_sample_lengths"
                                  " SELECT site_id, cell, ?, ?, ?, ? FROM series WHERE id = ?");
    bind_int(&query, import);
    bind_int(&query, run.first);
    bind_int(&query, run.last);
    bind_int(&query, run.length);
    bind_int(&query, run.series);
    return query_run(&query, error);
}

bool db_lengths_exist(Db *db, bool *exist, GError **error) {
    Query query = query_begin(db, "SELECT EXISTS (SELECT 1 FROM sample_lengths)");
    int64_t found = 0;
    const bool ok = query_int(&query, &found, error);
    *exist = found != 0;
    return ok;
}

/* Samples of one stored series that one import gave, one after another. */
typedef struct {
    SeriesId series;
    ImportId import;
    const Sample *samples;
    guint count;
} Stretch;

/* Goes through the samples that were read, as far as their lengths are set. */
typedef struct {
    const GArray *samples;
    GArray *lengths;
    guint next;
} Target;

/* Under another name of the site, a sample may have been replaced; it then has another value. */
static void set_length(Target *target, Sample sample, Seconds length) {
    const Sample *samples = (const Sample *)target->samples->data;
    while (target->next < target->samples->len && samples[target->next].time < sample.time) {
        target->next++;
    }
    if (target->next < target->samples->len && samples[target->next].time == sample.time &&
        samples[target->next].value == sample.value) {
        g_array_index(target->lengths, Seconds, target->next) = length;
    }
}

static bool read_stretch(Db *db, Stretch stretch, bool is_lone, Target *target, GError **error) {
    Query query = query_begin(
        db, "SELECT usual.seconds, first_time, last_time, odd.seconds FROM sample_lengths AS usual"
            " LEFT JOIN odd_sample_lengths AS odd ON odd.import_id = ?1 AND last_time >= ?4"
            "  AND (site_id, cell) = (SELECT site_id, cell FROM series WHERE id = ?2)"
            " WHERE usual.import_id = ?1 AND (firm OR ?3) ORDER BY first_time");
    bind_int(&query, stretch.import);
    bind_int(&query, stretch.series);
    bind_int(&query, is_lone);
    bind_int(&query, stretch.samples[0].time);
    Seconds usual = 0;
    guint done = 0;
    while (done < stretch.count && query_next(&query)) {
        usual = column_int(&query);
        const Instant first = column_time(&query, INSTANT_FOREVER);
        const Instant last = column_time(&query, INSTANT_FOREVER);
        const Seconds odd = column_int(&query);
        for (; done < stretch.count && stretch.samples[done].time <= last; done++) {
            const Sample sample = stretch.samples[done];
            set_length(target, sample, sample.time >= first ? odd : usual);
        }
    }
    for (; usual > 0 && done < stretch.count; done++) {
        set_length(target, stretch.samples[done], usual);
    }
    return query_finish(&query, error);
}

static bool read_twin(Db *db, SeriesId series, bool is_lone, Target target, GError **error) {
    const Span span = {g_array_index(target.samples, Sample, 0).time,
                       g_array_index(target.samples, Sample, target.samples->len - 1).time + 1};
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    g_autoptr(GArray) imports = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    bool ok = blocks_read(db, series, span, samples, imports, error);
    for (guint first = 0, end = 0; ok && first < samples->len; first = end) {
        const uint32_t import = g_array_index(imports, uint32_t, first);
        while (end < samples->len && g_array_index(imports, uint32_t, end) == import) {
            end++;
        }
        const Stretch stretch = {series, import, &g_array_index(samples, Sample, first),
                                 end - first};
        ok = read_stretch(db, stretch, is_lone, &target, error);
    }
    return ok;
}

bool db_lengths_read(Db *db, SeriesId series, const GArray *samples, bool is_lone, GArray *lengths,
                     GError **error) {
    g_array_set_size(lengths, samples->len);
    for (guint i = 0; i < samples->len; i++) {
        g_array_index(lengths, Seconds, i) = 0;
    }
    g_autoptr(GArray) twins = g_array_new(FALSE, FALSE, sizeof(SeriesId));
    bool ok = samples->len == 0 || db_alias_twin_series(db, series, twins, error);
    for (guint i = 0; ok && i < twins->len; i++) {
        ok = read_twin(db, g_array_index(twins, SeriesId, i), is_lone,
                       (Target){samples, lengths, 0}, error);
    }
    return ok;
}
