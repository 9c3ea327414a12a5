/* Downtime by site and time: a storm is a column, and a bad site a row. */
#include "core/text.h"
#include "report/html/parts.h"
#include "report/html/shades.h"
#include "report/html/timeline.h"

/* With the timeline's limit on columns, these bound the picture's size. */
enum { MOST_ROWS = 40, MOST_FOLDS = 16, BANDS = 8, LONGEST_NAME = 60 };
enum { NAMED_ROWS = MOST_ROWS - MOST_FOLDS };

typedef struct {
    const char *name; /* of the site or the group; NULL for a band */
    bool is_fold;
    guint sites;
    double hours;
    double *shares; /* for each column, of the time of all the row's sites */
} Row;

typedef struct {
    SpanSet *columns;
    Row rows[MOST_ROWS];
    guint row_count;
    const char *grouped_by; /* NULL unless the folds are groups */
} HeatMap;

static double hours_down(const Score *site) {
    return fmax(0, site->fit->reliability.downtime_hours);
}

static int most_downtime_first(gconstpointer left, gconstpointer right) {
    const double a = hours_down(*(const Score *const *)left);
    const double b = hours_down(*(const Score *const *)right);
    return (a < b) - (a > b);
}

static Row *new_row(HeatMap *map, const char *name, bool is_fold) {
    Row *row = &map->rows[map->row_count++];
    *row = (Row){name, is_fold, .shares = g_new0(double, map->columns->len)};
    return row;
}

/* The shares are sums over the sites until draw_up divides them. */
static void add_site(const HeatMap *map, Row *row, const Score *site) {
    row->sites++;
    row->hours += hours_down(site);
    for (guint i = 0; i < site->downtime->len; i++) {
        const Downtime *piece = score_piece(site, i);
        for (guint x = span_set_first_after(map->columns, piece->span.start);
             x < map->columns->len && span_set_at(map->columns, x).start < piece->span.end; x++) {
            const Span column = span_set_at(map->columns, x);
            row->shares[x] += piece->depth * (double)span_length(span_clip(piece->span, column)) /
                              (double)span_length(column);
        }
    }
}

static const char *group_of(const Score *site, guint column) {
    return phrase_label(site->groups[column] != NULL ? site->groups[column] : "");
}

/* Counts a column's groups among the unnamed sites, and stops when they are too many. */
static guint count_groups(const GPtrArray *sites, guint column) {
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = NAMED_ROWS; i < sites->len && g_hash_table_size(names) <= MOST_FOLDS; i++) {
        g_hash_table_add(names, (gpointer)group_of(g_ptr_array_index(sites, i), column));
    }
    return g_hash_table_size(names);
}

/* By the column with the most groups that fit, since a storm shows best in a small group. False if
 * no column will do. */
static bool fold_by_group(HeatMap *map, const GPtrArray *sites, const GPtrArray *columns) {
    guint column = 0;
    for (guint i = 0, most = 1; i < columns->len; i++) {
        const guint count = count_groups(sites, i);
        if (count > most && count <= MOST_FOLDS) {
            most = count;
            column = i;
            map->grouped_by = g_ptr_array_index(columns, i);
        }
    }
    for (guint i = NAMED_ROWS; map->grouped_by != NULL && i < sites->len; i++) {
        const Score *site = g_ptr_array_index(sites, i);
        const char *name = group_of(site, column);
        guint y = NAMED_ROWS;
        while (y < map->row_count && !g_str_equal(map->rows[y].name, name)) {
            y++;
        }
        add_site(map, y < map->row_count ? &map->rows[y] : new_row(map, name, true), site);
    }
    return map->grouped_by != NULL;
}

/* The sites that were never down share one band, after the others'. */
static void fold_into_bands(HeatMap *map, const GPtrArray *sites, guint first) {
    guint end = first;
    while (end < sites->len && hours_down(g_ptr_array_index(sites, end)) > 0) {
        end++;
    }
    const guint size = MAX(1, (end - first + BANDS - 1) / BANDS);
    for (guint i = first; i < sites->len; i++) {
        if (i == end || (i < end && (i - first) % size == 0)) {
            new_row(map, NULL, true);
        }
        add_site(map, &map->rows[map->row_count - 1], g_ptr_array_index(sites, i));
    }
}

static void add_rows(HeatMap *map, const Result *result) {
    g_autoptr(GPtrArray) sites = g_ptr_array_new();
    guint failed = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        g_ptr_array_add(sites, (gpointer)result_site(result, i));
        failed += hours_down(result_site(result, i)) > 0;
    }
    g_ptr_array_sort(sites, most_downtime_first);
    guint named = failed < MOST_ROWS ? failed : NAMED_ROWS;
    named = sites->len <= MOST_ROWS ? sites->len : named;
    for (guint i = 0; i < named; i++) {
        const Score *site = g_ptr_array_index(sites, i);
        add_site(map, new_row(map, site->fit->name, false), site);
    }
    if (named >= failed || !fold_by_group(map, sites, result->group_names)) {
        fold_into_bands(map, sites, named);
    }
}

/* Returns the largest share. */
static double draw_up(HeatMap *map, const Result *result) {
    const Calendar *calendar = &result->calendar;
    const guint days = timeline_days_per_bar(calendar);
    for (guint i = 0; i < calendar->days->len; i += days) {
        span_set_add(map->columns, timeline_sum_days(calendar, i, days).span);
    }
    add_rows(map, result);
    double largest = 0;
    for (guint y = 0; y < map->row_count; y++) {
        for (guint x = 0; x < map->columns->len; x++) {
            map->rows[y].shares[x] /= map->rows[y].sites;
            largest = fmax(largest, map->rows[y].shares[x]);
        }
    }
    return largest;
}

static void add_labels(GString *out, const HeatMap *map) {
    html_raw(out, "<div class=\"names\">");
    for (const Row *row = map->rows; row < map->rows + map->row_count; row++) {
        html_raw(out, row->is_fold ? "<p class=\"fold\">" : "<p>");
        if (row->name != NULL) {
            g_autofree char *printable = text_printable(row->name);
            g_autofree char *name = text_shorten(printable, LONGEST_NAME);
            html_add(out, "<bdi>%s</bdi>", name);
        }
        if (row->is_fold) {
            html_add(out, "<span>%s%s %s</span>", row->name != NULL ? ", " : "next ",
                     number_count(row->sites).text, text_plural(row->sites, "site", "sites"));
        }
        html_raw(out, "</p>");
    }
    html_raw(out, "</div>\n");
}

static void add_totals(GString *out, const HeatMap *map) {
    html_raw(out, "<div class=\"totals minor\">");
    for (const Row *row = map->rows; row < map->rows + map->row_count; row++) {
        html_add(out, "<p>%s</p>",
                 row->hours > 0 ? phrase_hours(row->hours / row->sites).text : "none");
    }
    html_raw(out, "</div>\n");
}

/* One path for each shade, whose strokes are the cells: far smaller than an element for each. */
static void add_cells(GString *out, const HeatMap *map, const Shades *shades) {
    for (int shade = 1; shade <= DARKEST_SHADE; shade++) {
        html_add(out, "<path class=\"s%d\" d=\"", shade);
        for (guint y = 0; y < map->row_count; y++) {
            for (guint x = 0; x < map->columns->len; x++) {
                if (shade_of(shades, map->rows[y].shares[x]) == shade) {
                    g_string_append_printf(out, "M%u %uh1", x, y);
                }
            }
        }
        html_raw(out, "\"/>\n");
    }
}

static void add_plot(GString *out, const HeatMap *map, const Shades *shades, const Result *result) {
    const Calendar *calendar = &result->calendar;
    const guint count = calendar->days->len;
    const guint days = timeline_days_per_bar(calendar);
    Chart axis = {out, .x = {.high = count}};
    html_raw(out,
             "<div class=\"cells\"><svg role=\"img\" aria-label=\"Downtime by site and time\">");
    timeline_add_ticks(&axis, result);
    for (guint i = 0; i < count; i += days) {
        if (timeline_sum_days(calendar, i, days).is_major) {
            html_add(out, "<text class=\"mark\" x=\"%.2f%%\" y=\"-3\">\u25bc</text>",
                     50.0 * (i + MIN(i + days, count)) / count);
        }
    }
    /* The view cuts a last column that has fewer days than the others. */
    html_add(out, "<svg viewBox=\"0 -0.5 %.3f %u\" preserveAspectRatio=\"none\">",
             (double)count / days, map->row_count);
    add_cells(out, map, shades);
    html_raw(out, "</svg></svg></div>\n");
}

static void add_note(GString *out, const HeatMap *map, const Result *result) {
    html_raw(out, "<p class=\"note\">A dark row is a bad site, and a dark column a bad time for "
                  "many. The sites with the most downtime come first");
    if (map->grouped_by != NULL) {
        g_autofree char *words = g_strdelimit(g_strdup(map->grouped_by), "_", ' ');
        html_raw(out, ", and then the rest by ");
        html_text(out, words);
    }
    html_raw(out, ".");
    if (map->rows[map->row_count - 1].is_fold) {
        html_raw(out, " A row of several sites shows their average.");
    }
    html_raw(out, result_has_depths(result) ? " A partial outage counts by its depth." : "");
    html_raw(out, result->calendar.major_days > 0 ? " \u25bc Many sites failed on one day." : "");
    html_raw(out, "</p>");
}

void part_heat_map(GString *out, const Result *result) {
    if (result->sites->len < 2 || hours_down(&result->network) == 0) {
        return;
    }
    g_autoptr(SpanSet) columns = span_set_new();
    HeatMap map = {.columns = columns};
    const Shades shades = shades_up_to(draw_up(&map, result));
    g_autofree char *step = timeline_step(&result->calendar);
    g_autofree char *title = g_strdup_printf("Share of each %s spent down", step);
    html_raw(out, "<div class=\"card\" id=\"heat-map\"><h3>Downtime by site and time</h3>\n");
    shades_add_legend(out, &shades, title);
    html_raw(out, "<figure class=\"chart heat\">");
    add_labels(out, &map);
    add_plot(out, &map, &shades, result);
    add_totals(out, &map);
    html_raw(out, "</figure>\n");
    add_note(out, &map, result);
    html_raw(out, "</div>\n");
    for (guint y = 0; y < map.row_count; y++) {
        g_free(map.rows[y].shares);
    }
}
