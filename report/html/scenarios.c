#include "report/answer/grid.h"
#include "report/answer/render.h"
#include "report/html/markup.h"
#include "report/html/sections.h"

enum { MOST_STEPS = 24, TOP_ROWS = 10 };

typedef struct {
    bool has_comparisons;
    const char *id;
    const char *title;
} Part;

static const Part PARTS[] = {{true, "comparisons", "Did it work?"}, {false, "models", "Scenarios"}};

static void add_grid(GString *out, const Grid *grid) {
    const guint columns = grid->are_names->len;
    if (grid->title != NULL) {
        html_add(out, "<h4>%s</h4>\n", grid->title);
    }
    html_raw(out, "<div class=\"scroll\"><table>");
    for (guint i = grid->needs_headers ? 0 : columns; i < grid->cells->len; i++) {
        const bool is_name = g_array_index(grid->are_names, bool, i % columns);
        const char *cell = g_ptr_array_index(grid->cells, i);
        html_raw(out, i == 0             ? "<thead><tr>"
                      : i == columns     ? "<tbody><tr>"
                      : i % columns == 0 ? "<tr>"
                                         : "");
        if (i < columns) {
            html_raw(out, is_name ? "<th>" : "<th class=\"n\">");
            html_text(out, cell);
            html_raw(out, "</th>");
        } else {
            (is_name ? html_name_cell : html_number_cell)(out, cell);
        }
        html_raw(out, i + 1 == columns         ? "</tr></thead>\n"
                      : (i + 1) % columns == 0 ? "</tr>\n"
                                               : "");
    }
    html_table_end(out);
    if (grid->left_out > 0) {
        html_add(out, "<p class=\"note\">report.json has %s more.</p>\n",
                 number_count(grid->left_out).text);
    }
}

static void add_answer(GString *out, const ModelAnswer *answer) {
    g_autoptr(GPtrArray) grids = grids_of(answer, (GridLimits){MOST_STEPS, TOP_ROWS, 1});
    if (answer->conclusion != NULL) {
        html_paragraph(out, "verdict", answer->conclusion);
    }
    html_paragraph(out, "note", answer->title);
    g_autoptr(GString) rest = g_string_new(NULL);
    for (guint i = 0; i < grids->len; i++) {
        add_grid(i == 0 ? out : rest, g_ptr_array_index(grids, i));
    }
    if (answer->chart.kind == CHART_LINE || answer->chart.kind == CHART_LINES) {
        g_autofree char *svg = answer_svg(answer, SVG_FOR_PAGE);
        html_raw(rest, svg);
    }
    html_fold(out, "In detail", rest);
    for (guint i = 0; i < answer->notices->len; i++) {
        const Notice *notice = notices_at(answer->notices, i);
        g_autofree char *sentence = g_strdup(notice->message);
        sentence[0] = g_ascii_toupper(sentence[0]);
        html_paragraph(out, notice->severity == SEVERITY_NOTE ? "note" : "alert", sentence);
    }
}

static void add_card(GString *out, const Scenario *scenario) {
    html_card_begin(out, scenario->name);
    if (scenario->answer != NULL) {
        add_answer(out, scenario->answer);
    } else {
        g_autofree char *reason = g_strconcat("Not evaluated: ", scenario->failure, NULL);
        html_paragraph(out, "alert", reason);
    }
    html_raw(out, "</div>\n");
}

static bool has_cards(const Result *result, const Part *part) {
    bool has = false;
    for (guint i = 0; i < result->scenarios->len; i++) {
        has |= scenario_is_comparison(&g_array_index(result->scenarios, Scenario, i)) ==
               part->has_comparisons;
    }
    return has;
}

void section_scenarios_links(GString *out, const Result *result) {
    for (const Part *part = PARTS; part < PARTS + G_N_ELEMENTS(PARTS); part++) {
        if (has_cards(result, part)) {
            html_add(out, "<a href=\"#%s\">%s</a>", part->id, part->title);
        }
    }
}

void section_scenarios(GString *out, const Result *result) {
    for (const Part *part = PARTS; part < PARTS + G_N_ELEMENTS(PARTS); part++) {
        if (!has_cards(result, part)) {
            continue;
        }
        html_add(out, "<section id=\"%s\">\n<h2>%s</h2>\n", part->id, part->title);
        /* A comparison's table needs the whole width. */
        html_raw(out, part->has_comparisons ? "<div>\n" : "<div class=\"pair\">\n");
        for (guint i = 0; i < result->scenarios->len; i++) {
            const Scenario *scenario = &g_array_index(result->scenarios, Scenario, i);
            if (scenario_is_comparison(scenario) == part->has_comparisons) {
                add_card(out, scenario);
            }
        }
        html_raw(out, "</div>\n</section>\n");
    }
}
