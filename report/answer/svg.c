#include "core/text.h"
#include "report/answer/render.h"
#include "report/format/svg_axis.h"

#include <math.h>

enum { WIDTH = 720, TOP = 48, RIGHT = 32, BOTTOM = 56, LINE_LEFT = 84, LINE_HEIGHT = 300 };
enum { BARS_LEFT = 190, BARS_RIGHT = 90, BAR_PITCH = 22, LONGEST_NAME = 24, LONGEST_TITLE = 76 };

/* A probability that spans more than this factor is drawn on a logarithmic axis. */
#define WIDE_RANGE 1e3
#define INK "#1f5fa8"

typedef struct {
    GString *svg;
    int left;
    int width;
    int height;
} Canvas;

static NumberText pixels(double value) {
    NumberText out;
    g_ascii_formatd(out.text, sizeof out.text, "%.1f", value);
    return out;
}

/* XML has no way to write U+FFFE and U+FFFF. */
static char *escape(const char *text, long longest) {
    g_autofree char *printable = text_printable(text);
    g_autofree char *shortened = text_shorten(printable, longest);
    g_autoptr(GString) valid = g_string_new(shortened);
    g_string_replace(valid, "\xef\xbf\xbe", "\\ufffe", 0);
    g_string_replace(valid, "\xef\xbf\xbf", "\\uffff", 0);
    return g_markup_escape_text(valid->str, -1);
}

static void draw_text(const Canvas *canvas, double x, double y, const char *anchor,
                      const char *text, long longest) {
    g_autofree char *escaped = escape(text, longest);
    g_string_append_printf(canvas->svg, "<text x=\"%s\" y=\"%s\" text-anchor=\"%s\">%s</text>\n",
                           pixels(x).text, pixels(y).text, anchor, escaped);
}

static void draw_rule(const Canvas *canvas, double x, double y, int width, int height) {
    g_string_append_printf(canvas->svg, "<path d=\"M%s %sl%d %d\" stroke=\"#ddd\"/>\n",
                           pixels(x).text, pixels(y).text, width, height);
}

static char *axis_title(const Heading *heading) {
    return g_strconcat(heading->label, heading->form == FORM_HOURS ? " (hours)" : "", NULL);
}

static void draw_x_axis(const Canvas *canvas, const Axis *axis, const Heading *heading) {
    for (int tick = 0; tick <= axis->steps; tick++) {
        const double x = canvas->left + (double)canvas->width * tick / axis->steps;
        draw_rule(canvas, x, TOP, 0, canvas->height);
        draw_text(canvas, x, TOP + canvas->height + 18, "middle", axis_label(axis, tick).text,
                  LONGEST_NAME);
    }
    g_autofree char *title = axis_title(heading);
    draw_text(canvas, canvas->left + canvas->width / 2.0, TOP + canvas->height + 42, "middle",
              title, LONGEST_TITLE);
}

static void draw_y_axis(const Canvas *canvas, const Axis *axis, const Heading *heading) {
    for (int tick = 0; tick <= axis->steps; tick++) {
        const double y = TOP + canvas->height * (1 - (double)tick / axis->steps);
        draw_rule(canvas, canvas->left, y, canvas->width, 0);
        draw_text(canvas, canvas->left - 8, y + 4, "end", axis_label(axis, tick).text,
                  LONGEST_NAME);
    }
    g_autofree char *title = axis_title(heading);
    g_string_append(canvas->svg, "<g transform=\"rotate(-90)\">");
    draw_text(canvas, -(TOP + canvas->height / 2.0), 20, "middle", title, LONGEST_TITLE);
    g_string_append(canvas->svg, "</g>\n");
}

static Axis fit_axis(const AnswerTable *table, guint column, bool may_be_logarithmic) {
    double smallest = INFINITY;
    double largest = 0;
    for (guint row = 0; row < answer_rows(table); row++) {
        const double value = answer_cell(table, row, column)->number;
        smallest = value > 0 ? fmin(smallest, value) : smallest;
        largest = isfinite(value) ? fmax(largest, value) : largest;
    }
    return may_be_logarithmic && largest > WIDE_RANGE * smallest
               ? axis_logarithmic(smallest, largest)
               : axis_linear(largest);
}

static void draw_line(const Canvas *canvas, const AnswerTable *table) {
    const Axis across = fit_axis(table, 0, false);
    const Axis up = fit_axis(table, 1, answer_column(table, 1)->form == FORM_PROBABILITY);
    draw_x_axis(canvas, &across, answer_column(table, 0));
    draw_y_axis(canvas, &up, answer_column(table, 1));
    g_string_append(canvas->svg,
                    "<polyline fill=\"none\" stroke=\"" INK "\" stroke-width=\"2\" points=\"");
    for (guint row = 0; row < answer_rows(table); row++) {
        const double x = axis_share(&across, answer_cell(table, row, 0)->number);
        const double value = answer_cell(table, row, 1)->number;
        if (isfinite(value) && (value > 0 || !up.is_logarithmic)) {
            g_string_append_printf(
                canvas->svg, "%s,%s ", pixels(canvas->left + canvas->width * x).text,
                pixels(TOP + canvas->height * (1 - axis_share(&up, value))).text);
        }
    }
    g_string_append(canvas->svg, "\"/>\n");
}

static void draw_bars(const Canvas *canvas, const AnswerTable *table) {
    const Axis across = fit_axis(table, 1, false);
    draw_x_axis(canvas, &across, answer_column(table, 1));
    for (guint row = 0; row < answer_rows(table); row++) {
        const Datum *value = answer_cell(table, row, 1);
        const double length =
            isfinite(value->number) ? canvas->width * axis_share(&across, value->number) : 0;
        const guint top = TOP + BAR_PITCH * row + 3;
        g_string_append_printf(
            canvas->svg, "<rect x=\"%d\" y=\"%u\" width=\"%s\" height=\"%d\" fill=\"" INK "\"/>\n",
            canvas->left, top, pixels(length).text, BAR_PITCH - 6);
        g_autofree char *phrase = answer_phrase(answer_column(table, 1)->form, value);
        draw_text(canvas, canvas->left - 8, top + 12, "end", answer_cell(table, row, 0)->text,
                  LONGEST_NAME);
        draw_text(canvas, canvas->left + length + 6, top + 12, "start", phrase, LONGEST_NAME);
    }
}

char *answer_svg(const ModelAnswer *answer) {
    const AnswerTable *table = answer->chart.table;
    const bool has_bars = answer->chart.kind == CHART_BARS;
    GString *svg = g_string_new(NULL);
    const Canvas canvas = has_bars
                              ? (Canvas){svg, BARS_LEFT, WIDTH - BARS_LEFT - BARS_RIGHT,
                                         BAR_PITCH * (int)answer_rows(table)}
                              : (Canvas){svg, LINE_LEFT, WIDTH - LINE_LEFT - RIGHT, LINE_HEIGHT};
    const int height = TOP + canvas.height + BOTTOM;
    g_autofree char *title = escape(answer->title, LONGEST_TITLE);
    g_string_append_printf(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
        "%d\" "
        "role=\"img\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n"
        "<title>%s</title>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
        "<text x=\"16\" y=\"26\" font-size=\"15\">%s</text>\n",
        WIDTH, height, WIDTH, height, title, title);
    (has_bars ? draw_bars : draw_line)(&canvas, table);
    g_string_append(svg, "</svg>\n");
    return g_string_free(svg, FALSE);
}
