#include "core/text.h"
#include "db/provenance.h"
#include "db/readings.h"
#include "report/html/sections.h"

enum { FILES_PER_KIND = 6, MOST_READINGS = 80 };

static const char *const GLOSSARY[][2] = {
    {"Outage", "Unplanned tickets of one site that overlap or nearly touch. It is one failure."},
    {"Exposure", "The time in which a site was in service, less planned work."},
    {"Availability", "The share of exposure in which the site was up."},
    {"MTBF", "Mean time between failures: the up-time of one site, for each failure."},
    {"MTTR", "Mean time to repair: how long outages lasted, for each one that ended."},
    {"Lost", "The usual traffic of the very hours in which a site was down."},
    {"Average loss",
     "The share of time down, times the mean traffic: what to expect in the long run."},
    {"Outlook", "A site's figures, drawn toward the network's as far as its own record is thin."},
    {"95% interval", "A range that holds the true value 19 times in 20."},
};

static void add_warnings(GString *out, const Result *result) {
    guint count = 0;
    for (guint i = 0; i < result->warnings->len; i++) {
        const Notice *warning = notices_at(result->warnings, i);
        if (warning->severity != SEVERITY_NOTE) {
            g_autofree char *printable = text_printable(warning->message);
            html_raw(out, count++ == 0 ? "<ul class=\"warnings\"><li>" : "<li>");
            html_raw(out, warning->severity == SEVERITY_SERIOUS
                              ? "<b class=\"bad\">\u26a0 Serious.</b> "
                              : "");
            html_add(out, "%s <code>%s</code></li>\n", printable, warning->code);
        }
    }
    html_raw(out, count > 0 ? "</ul>\n" : "<p>Nothing odd was found in the data.</p>\n");
}

static void add_file(GString *out, const Result *result, const FileRecord *file) {
    const bool is_loaded = g_str_equal(file->status, "loaded");
    g_autofree char *name = g_path_get_basename(file->path);
    g_autofree char *all = g_strchomp(g_strdup(file->settings));
    g_auto(GStrv) lines = g_strsplit(all, "\n", 0);
    g_autofree char *settings = g_strjoinv("; ", lines);
    html_add(out, "<tr><td>%s</td>", file->kind);
    html_name_cell(out, g_str_equal(name, "-") ? "standard input" : name);
    html_number_cell(out, is_loaded ? number_count(file->rows).text : "refused");
    html_number_cell(out, is_loaded ? number_count(file->rejected).text : "-");
    if (file->span.start <= file->span.end) {
        html_add(out, "<td class=\"time\">%s to %s</td>",
                 zone_format(result->zone, file->span.start, TIME_MINUTE).text,
                 zone_format(result->zone, file->span.end, TIME_MINUTE).text);
    } else {
        html_raw(out, "<td>-</td>");
    }
    html_name_cell(out, settings);
    html_raw(out, "</tr>\n");
}

static void add_files(GString *out, const Result *result) {
    const FileRecord *files = (const FileRecord *)result->files->data;
    guint hidden = 0;
    int64_t hidden_rows = 0;
    html_card_begin(out, "Files");
    html_table_begin(out, "id=\"files\"", "Kind|File|#Rows|#Rejected|Covers|Read with");
    for (guint i = 0, of_kind = 0; i < result->files->len; i++) {
        of_kind = i > 0 && g_str_equal(files[i].kind, files[i - 1].kind) ? of_kind + 1 : 0;
        if (of_kind < FILES_PER_KIND) {
            add_file(out, result, &files[i]);
        } else {
            hidden++;
            hidden_rows += files[i].rows;
        }
    }
    html_table_end(out);
    if (hidden > 0) {
        html_add(out,
                 "<p class=\"note\">And %s earlier %s with %s rows; <code>outscore status</code> "
                 "lists them.</p>",
                 number_count(hidden).text, text_plural(hidden, "file", "files"),
                 number_count(hidden_rows).text);
    }
    html_raw(out, "</div>\n");
}

/* A column under its role's own name needs no explaining. */
static void add_readings(GString *out, const Result *result) {
    guint count = 0;
    for (guint i = 0; i < result->readings->len && count < MOST_READINGS; i++) {
        const RoleReading *reading = &g_array_index(result->readings, RoleReading, i);
        g_autofree char *name = g_path_get_basename(reading->path);
        if (g_ascii_strcasecmp(reading->role, reading->column) == 0) {
            continue;
        }
        if (count++ == 0) {
            html_table_begin(out, "id=\"readings\"", "Latest file|Role|Column|Chosen by");
        }
        html_row_begin(out, g_str_equal(name, "-") ? "standard input" : name);
        html_add(out, "<td>%s</td>", reading->role);
        html_name_cell(out, reading->column);
        html_add(out, "<td>%s</td></tr>\n", reading->reason);
    }
    if (count > 0) {
        html_table_end(out);
    }
}

static void add_facts(GString *out, const Result *result) {
    const FitSummary *summary = &result->summary;
    guint with_traffic = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        with_traffic += result_site(result, i)->peak >= 0;
    }
    html_raw(out, "<div class=\"card\"><h3>Coverage and settings</h3><dl>\n");
    html_add(out, "<dt>Window</dt><dd>%s until %s, %s</dd>\n",
             zone_format(result->zone, summary->window.start, TIME_MINUTE).text,
             zone_format(result->zone, summary->window.end, TIME_MINUTE).text, summary->timezone);
    html_add(out, "<dt>Sites</dt><dd>%s, of which %s with known demand</dd>\n",
             number_count(result->sites->len).text, number_count(with_traffic).text);
    html_add(out,
             "<dt>Tickets</dt><dd>%s in the database</dd>\n<dt>Rejected rows</dt><dd>%s</dd>\n",
             number_count(summary->tickets).text, number_count(summary->rejected_rows).text);
    html_add(out, "<dt>Exposure</dt><dd>%s, after %s of planned work</dd>\n",
             phrase_hours(result->network.fit->reliability.exposure_hours).text,
             phrase_hours(result->network.fit->reliability.planned_hours).text);
    html_add(out, "<dt>Merge gap</dt><dd>%s</dd>\n",
             phrase_hours(to_hours(summary->merge_gap)).text);
    for (guint i = 0; i < result->metrics->len; i++) {
        if (!isnan(result->prices[i])) {
            g_autofree char *unit = phrase_amount_unit(metrics_at(result->metrics, i));
            html_add(out, "<dt>Price</dt><dd>%s %s for each of the %s lost</dd>\n",
                     number_exact(result->prices[i]).text, result->settings->currency, unit);
        }
    }
    html_raw(out, "<dt>Made by</dt><dd>outscore " OUTSCORE_VERSION "</dd></dl></div>\n");
}

void section_data(GString *out, const Result *result) {
    html_raw(out, "<section id=\"data\">\n<h2>Data quality and provenance</h2>\n");
    add_warnings(out, result);
    add_files(out, result);
    g_autoptr(GString) readings = g_string_new(NULL);
    add_readings(readings, result);
    html_fold(out, "How the columns were read", readings);
    html_raw(out, "<div class=\"pair\">\n");
    add_facts(out, result);
    html_raw(out, "<div class=\"card\"><h3>Glossary</h3><dl>\n");
    for (size_t i = 0; i < G_N_ELEMENTS(GLOSSARY); i++) {
        html_add(out, "<dt>%s</dt><dd>%s</dd>\n", GLOSSARY[i][0], GLOSSARY[i][1]);
    }
    html_raw(out, "</dl></div>\n</div>\n</section>\n");
}
