#include "report/score/stored_fit.h"

#include "core/text.h"
#include "db/figures.h"
#include "db/imports.h"
#include "db/sites.h"

static bool read_summary(Db *db, Result *result, GError **error) {
    ImportSummary imports;
    g_autoptr(Notices) stored = notices_new();
    if (!db_fit_read(db, &result->summary, result->metrics, stored, error) ||
        !db_imports_summarise(db, &imports, error)) {
        return false;
    }
    if (imports.last != result->summary.last_import) {
        notices_add(result->warnings, SEVERITY_SERIOUS, "stale_fit",
                    "Files were loaded after the last fit, and these figures leave them out; run "
                    "`outscore fit`.");
    }
    g_ptr_array_extend_and_steal(result->warnings, g_steal_pointer(&stored));
    result->zone = zone_new(result->summary.timezone, error);

    return result->zone != NULL;
}

static bool read_scores(Db *db, Result *result, GError **error) {
    if (!db_figures_read(db, result->metrics, result->figures, result->texts, error) ||
        !db_checks_read(db, &result->checks, error)) {
        return false;
    }
    for (guint i = 0; i < result->figures->len; i++) {
        const Score score = {&g_array_index(result->figures, Figures, i),
                             .metrics = g_new(MetricScore, result->metrics->len)};
        for (guint k = 0; k < result->metrics->len; k++) {
            score.metrics[k] = (MetricScore){NAN, NAN, NAN, NAN};
        }
        if (score.fit->kind == SCOPE_NETWORK) {
            result->network = score;
        } else {
            g_array_append_val(score.fit->kind == SCOPE_SITE ? result->sites : result->breakdowns,
                               score);
        }
    }
    return result->network.fit != NULL ||
           error_set(error, ERROR_DATABASE, "%s: the fit is incomplete; run `outscore fit`",
                     db_path(db));
}

static bool read_groups(Db *db, Result *result, GError **error) {
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(SiteGroup));
    if (!db_site_groups_read(db, groups, result->texts, error)) {
        return false;
    }
    /* Equal names share one address, and stand together. */
    const SiteGroup *rows = (const SiteGroup *)groups->data;
    for (guint i = 0; i < groups->len; i++) {
        if ((i == 0 || rows[i].name != rows[i - 1].name) &&
            !text_is_one_of(rows[i].name, TARGET_COLUMNS)) {
            g_ptr_array_add(result->group_names, (gpointer)rows[i].name);
        }
    }
    g_autoptr(GHashTable) scores = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < result->sites->len; i++) {
        Score *score = &g_array_index(result->sites, Score, i);
        score->groups = g_new0(const char *, result->group_names->len);
        g_hash_table_insert(scores, (gpointer)&score->fit->site, score);
    }
    for (guint i = 0; i < groups->len; i++) {
        Score *score = g_hash_table_lookup(scores, &rows[i].site);
        guint column = 0;
        if (score != NULL) {
            *(g_ptr_array_find(result->group_names, rows[i].name, &column) ? &score->groups[column]
                                                                           : &score->target_text) =
                rows[i].value;
        }
    }
    return true;
}

bool stored_fit_read(Db *db, Result *result, GError **error) {
    return read_summary(db, result, error) && read_scores(db, result, error) &&
           read_groups(db, result, error);
}
