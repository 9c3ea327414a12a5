#include "core/text.h"
#include "report/html/chart.h"
#include "report/html/sections.h"

enum { TOP_ROWS = 10, TICKS = 4 };

static void add_datum(GString *out, Form form, const Datum *datum) {
    g_autofree char *phrase = answer_phrase(form, datum);
    (form >= FORM_TEXT ? html_name_cell : html_number_cell)(out, phrase);
}

static void add_figures(GString *out, const GArray *figures) {
    html_raw(out, "<div class=\"scroll\"><table><tbody>\n");
    for (guint i = 0; i < figures->len; i++) {
        const Figure *figure = &g_array_index(figures, Figure, i);
        if (figure->heading.label != NULL) {
            html_add(out, "<tr><td>%s</td>", figure->heading.label);
            add_datum(out, figure->heading.form, &figure->datum);
            html_raw(out, "</tr>\n");
        }
    }
    html_table_end(out);
}

static char *headers_of(const AnswerTable *table) {
    GString *headers = g_string_new(NULL);
    for (guint i = 0; i < table->columns->len; i++) {
        const Heading *heading = answer_column(table, i);
        if (heading->label != NULL) {
            g_string_append_printf(headers, "%s%s%s", headers->len > 0 ? "|" : "",
                                   heading->form >= FORM_TEXT ? "" : "#", heading->label);
        }
    }
    return g_string_free(headers, FALSE);
}

static void add_table(GString *out, const AnswerTable *table) {
    const guint rows = table != NULL ? answer_rows(table) : 0;
    if (rows == 0) {
        return;
    }
    g_autofree char *headers = headers_of(table);
    html_add(out, "<h4>%s</h4>\n", table->title);
    html_table_begin(out, "", headers);
    for (guint row = 0; row < MIN(rows, TOP_ROWS); row++) {
        html_raw(out, "<tr>");
        for (guint i = 0; i < table->columns->len; i++) {
            if (answer_column(table, i)->label != NULL) {
                add_datum(out, answer_column(table, i)->form, answer_cell(table, row, i));
            }
        }
        html_raw(out, "</tr>\n");
    }
    html_table_end(out);
    if (rows > TOP_ROWS) {
        html_add(out, "<p class=\"note\">The first %d of %s. report.json has the rest.</p>\n",
                 TOP_ROWS, number_count(rows).text);
    }
}

static void add_curve(GString *out, const AnswerTable *table) {
    g_autofree Point *points = g_new0(Point, answer_rows(table));
    Point most = {0, 0};
    size_t count = 0;
    for (guint row = 0; row < answer_rows(table); row++) {
        const Point point = {answer_cell(table, row, 0)->number,
                             answer_cell(table, row, 1)->number};
        if (isfinite(point.y)) {
            points[count++] = point;
            most = (Point){fmax(most.x, point.x), fmax(most.y, point.y)};
        }
    }
    /* An axis can't be divided below the smallest normal number. */
    if (!isnormal(most.x) || !isnormal(most.y / 100)) {
        return;
    }
    const char *label = answer_column(table, 1)->label;
    g_autofree char *across = g_strconcat(answer_column(table, 0)->label, " (hours)", NULL);
    Chart chart = chart_begin(out, label, (ChartAxis){0, most.x, false, across},
                              chart_axis_up_to(most.y, label));
    for (int i = 0; i < TICKS; i++) {
        const double x = most.x * i / TICKS;
        chart_tick(&chart, x, number_rounded(x).text, false);
    }
    chart_line(&chart, points, count, PEN_SOLID, NULL);
    chart_end(&chart);
}

static void add_note(GString *out, const char *class, const char *text) {
    g_autofree char *printable = text_printable(text);
    html_add(out, "<p class=\"%s\">%s</p>\n", class, printable);
}

static void add_answer(GString *out, const ModelAnswer *answer) {
    add_note(out, "note", answer->title);
    add_figures(out, answer->figures);
    for (guint i = 0; i < answer->notices->len; i++) {
        const Notice *notice = notices_at(answer->notices, i);
        g_autofree char *sentence = g_strdup(notice->message);
        sentence[0] = g_ascii_toupper(sentence[0]);
        add_note(out, notice->severity == SEVERITY_NOTE ? "note" : "alert", sentence);
    }
    if (answer->chart.kind == CHART_LINE) {
        add_curve(out, answer->chart.table);
    }
    add_table(out, answer->curves);
    add_table(out, answer->tables->len > 0 ? g_ptr_array_index(answer->tables, 0) : NULL);
}

void section_scenarios(GString *out, const Result *result) {
    if (result->scenarios->len == 0) {
        return;
    }
    html_raw(out, "<section id=\"models\">\n<h2>Scenarios</h2>\n<div class=\"pair\">\n");
    for (guint i = 0; i < result->scenarios->len; i++) {
        const Scenario *scenario = &g_array_index(result->scenarios, Scenario, i);
        html_raw(out, "<div class=\"card\"><h3>");
        html_text(out, scenario->name);
        html_raw(out, "</h3>\n");
        if (scenario->answer != NULL) {
            add_answer(out, scenario->answer);
        } else {
            g_autofree char *reason = g_strconcat("Not evaluated: ", scenario->failure, NULL);
            add_note(out, "alert", reason);
        }
        html_raw(out, "</div>\n");
    }
    html_raw(out, "</div>\n</section>\n");
}
