#include "fit/witness/record.h"

#include "db/fits.h"

/* Of each kind; more than the report's breakdowns have. */
enum { MOST_CLASSES = 200 };

static bool find_loss(Db *db, const TestimonyRules *rules, Unticketed *outage, GError **error) {
    WeekProfile profile;
    bool is_found = false;
    if (rules->lead_metric >= 0 &&
        !db_profile_read(db, outage->site,
                         metrics_at(rules->metrics, (guint)rules->lead_metric)->name, &profile,
                         &is_found, error)) {
        return false;
    }
    outage->lost = is_found ? week_profile_integrate(&profile, rules->zone,
                                                     span_clip(outage->span, rules->window))
                            : NAN;
    return true;
}

bool hearing_store(Db *db, const Hearing *hearing, GError **error) {
    if (!hearing->has_samples) {
        return true;
    }
    bool ok = db_witness_write(db, &hearing->summary, error);
    guint stored[SCOPE_COUNT] = {0};
    for (guint i = 0; ok && i < hearing->classes.all->len; i++) {
        const MeasuredDepth *measured = &depth_class_at(&hearing->classes, i)->measured;
        ok = stored[measured->kind]++ >= MOST_CLASSES ||
             db_measured_depth_write(db, measured, error);
    }
    for (guint i = 0; ok && i < hearing->unticketed->len; i++) {
        Unticketed outage = g_array_index(hearing->unticketed, Unticketed, i);
        ok = find_loss(db, hearing->rules, &outage, error) &&
             db_unticketed_write(db, &outage, error);
    }
    for (guint i = 0; ok && i < hearing->contradictions->len; i++) {
        ok = db_contradiction_write(db, &g_array_index(hearing->contradictions, Contradiction, i),
                                    error);
    }
    return ok;
}
