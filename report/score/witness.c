#include "report/score/witness.h"

/* Each adds 1.3 kB to the page. */
enum { WORST_SITES_SKETCHED = 100, SILENT_SITES_SKETCHED = 20 };

static bool read_sketch(Db *db, Witness *witness, SiteId site, GError **error) {
    TrafficSketch sketch;
    const bool ok = db_sketch_read(db, site, &sketch, error);
    if (ok && sketch.hours > 0 && sketch.peak > 0) {
        g_hash_table_insert(witness->sketches, g_memdup2(&site, sizeof site),
                            g_memdup2(&sketch, sizeof sketch));
    }
    return ok;
}

static bool read_losses(Db *db, const Result *result, const Unticketed *outage, double *lost,
                        GError **error) {
    const Span within = span_clip(outage->span, result->summary.window);
    bool ok = true;
    for (guint i = 0; ok && i < result->metrics->len; i++) {
        WeekProfile profile;
        bool is_found = false;
        ok = db_profile_read(db, outage->site, metrics_at(result->metrics, i)->name, &profile,
                             &is_found, error);
        lost[i] = ok && is_found ? week_profile_integrate(&profile, result->zone, within) : NAN;
    }
    return ok;
}

bool witness_read(Db *db, Result *result, GError **error) {
    WitnessSummary summary;
    bool is_found = false;
    bool ok = db_witness_read(db, &summary, &is_found, error);
    if (!ok || !is_found) {
        return ok;
    }
    Witness *witness = result->witness = witness_new();
    const size_t metrics = result->metrics->len;
    witness->summary = summary;
    witness->unticketed_lost = g_new(double, MOST_WITNESSED *MAX(1, metrics));
    ok = db_measured_depths_read(db, witness->depths, result->texts, error) &&
         db_unticketed_read(db, witness->unticketed, result->texts, error) &&
         db_contradictions_read(db, witness->contradicted, result->texts, error);
    for (guint i = 0; ok && i < witness->unticketed->len; i++) {
        const Unticketed *outage = &g_array_index(witness->unticketed, Unticketed, i);
        witness->unticketed_hours += outage->hours;
        ok = (i >= MOST_WITNESSED ||
              read_losses(db, result, outage, &witness->unticketed_lost[i * metrics], error)) &&
             (i >= SILENT_SITES_SKETCHED || read_sketch(db, witness, outage->site, error));
    }
    for (guint i = 0; ok && i < MIN(result->sites->len, WORST_SITES_SKETCHED); i++) {
        ok = read_sketch(db, witness, result_site(result, i)->fit->site, error);
    }
    return ok;
}
