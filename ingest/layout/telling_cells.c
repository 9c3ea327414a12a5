#include "ingest/layout/telling_cells.h"

#include <math.h>

enum {
    /* In a file in order of time, enough for the cells of a large network to come again. */
    MOST_CELLS_READ = 200000,
    MOST_SERIES_SEEN = 64,
    FEWEST_NUMBERS = 48,
};

typedef struct {
    int64_t count;
    int64_t negative;
    int64_t zeros;
    int64_t fractions;
    int64_t at_top;
    double top;
    int64_t repeats; /* of a series' first number, as are the changes */
    int64_t changes;
} Profile;

static void see(Profile *profile, double value, double *first) {
    profile->count++;
    profile->negative += value < 0;
    profile->zeros += value == 0;
    profile->fractions += value != floor(value);
    profile->at_top = value > profile->top ? 1 : profile->at_top + (value == profile->top);
    profile->top = fmax(profile->top, value);
    if (first != NULL && isnan(*first)) {
        *first = value;
    } else if (first != NULL) {
        *(value == *first ? &profile->repeats : &profile->changes) += 1;
    }
}

static bool is_no_traffic(const Profile *profile, bool do_others_change) {
    const bool is_share = (profile->top == 1 || profile->top == 100) && profile->fractions > 0 &&
                          10 * profile->at_top >= profile->count;
    const bool is_flag = profile->top == 1 && profile->zeros + profile->at_top == profile->count;
    const bool is_id = profile->top > 0 && profile->changes == 0 &&
                       profile->repeats >= FEWEST_NUMBERS && profile->fractions == 0;
    return 2 * profile->negative > profile->count ||
           (profile->count >= FEWEST_NUMBERS && do_others_change && (is_share || is_flag || is_id));
}

/* The first numbers of the row's site and cell; NULL if too many others came before. */
static double *firsts_of(GHashTable *series, const Columns *columns, const Row *row) {
    g_autoptr(GString) site = g_string_new(NULL);
    g_autoptr(GString) cell = g_string_new(NULL);
    g_autofree char *key = g_strconcat(columns_text(columns, ROLE_SITE, row, site), "\r",
                                       columns_text(columns, ROLE_CELL, row, cell), NULL);
    double *firsts = g_hash_table_lookup(series, key);
    if (firsts == NULL && g_hash_table_size(series) < MOST_SERIES_SEEN) {
        firsts = g_new(double, columns->values->len);
        for (guint i = 0; i < columns->values->len; i++) {
            firsts[i] = NAN;
        }
        g_hash_table_insert(series, g_steal_pointer(&key), firsts);
    }
    return firsts;
}

bool cells_tell(Table *table, const Columns *columns, DecimalMark mark, bool *is_suspect,
                GError **error) {
    const guint count = columns->values->len;
    g_autofree Profile *profiles = g_new0(Profile, count);
    g_autoptr(GHashTable) series = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    ReadResult result = table_rewind(table, error) ? READ_ROW : READ_FAILED;
    Row row = {0};
    for (size_t read = 0; read < MOST_CELLS_READ && result == READ_ROW &&
                          (result = table_next(table, &row, error)) == READ_ROW;
         read += count) {
        double *firsts = firsts_of(series, columns, &row);
        for (guint i = 0; i < count; i++) {
            double value = 0;
            if (number_parse(row_cell(&row, columns_value(columns, i)->index), mark, &value)) {
                see(&profiles[i], value, firsts != NULL ? &firsts[i] : NULL);
            }
        }
    }
    guint changing = 0;
    for (guint i = 0; i < count; i++) {
        changing += profiles[i].changes > 0;
    }
    for (guint i = 0; i < count; i++) {
        is_suspect[i] &= is_no_traffic(&profiles[i], changing > (profiles[i].changes > 0));
    }
    return result != READ_FAILED;
}
