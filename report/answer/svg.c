#include "core/text.h"
#include "report/answer/render.h"
#include "report/format/svg_axis.h"

#include <math.h>

enum { TOP = 48, RIGHT = 32, BOTTOM = 56, LINE_LEFT = 84, MOST_DOTS = 30 };
enum { BARS_LEFT = 190, BARS_RIGHT = 90, BAR_PITCH = 22, LONGEST_NAME = 24, LONGEST_TITLE = 84 };
enum { LEGEND_LEFT = 16, LEGEND_PITCH = 18, SWATCH = 20, LETTER_WIDTH = 7, LONGEST_KEY = 48 };

/* A quantity that spans more than this factor is drawn on a logarithmic axis. */
#define WIDE_RANGE 1e3
#define TODAY_PEN "stroke=\"#555\" stroke-dasharray=\"5 4\""

static const char *const INKS[ANSWER_MOST_LINES] = {"#1f5fa8", "#d55e00", "#009e73", "#b0509b",
                                                    "#c99700", "#3fb0e0", "#000000", "#8c564b"};

typedef struct {
    GString *svg;
    int whole_width;
    int left;
    int width;
    int height;
    int legend_x; /* where its next key goes, with y from the top of the legend */
    int legend_y;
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

/* Of the finite values above 0. */
typedef struct {
    double smallest;
    double largest;
} Extent;

static Extent extent_with(Extent extent, const AnswerColumn *column) {
    for (guint i = 0; column != NULL && i < 2 * column->cells->len; i++) {
        const Datum *cell = answer_cell(column, i / 2);
        const double value = i % 2 == 0 ? cell->number : cell->high;
        if (value > 0 && isfinite(value)) {
            extent = (Extent){fmin(extent.smallest, value), fmax(extent.largest, value)};
        }
    }
    return extent;
}

static Extent extent_of(const AnswerColumn *column) {
    return extent_with((Extent){INFINITY, 0}, column);
}

/* Logarithmic where most of the values would crowd into the first tenth. */
static Axis fit_across(const AnswerColumn *column) {
    const Extent extent = extent_of(column);
    guint crowded = 0;
    bool has_zero = false;
    for (guint row = 0; row < column->cells->len; row++) {
        crowded += answer_cell(column, row)->number <= extent.largest / 10;
        has_zero |= answer_cell(column, row)->number == 0;
    }
    return !has_zero && 2 * crowded > column->cells->len
               ? axis_logarithmic(extent.smallest, extent.largest)
               : axis_linear(extent.largest);
}

typedef struct {
    const AnswerColumn *x;
    const AnswerColumn *y;
    const AnswerColumn *interval; /* these two may be NULL */
    const AnswerColumn *today;
    Axis across;
    Axis up;
} Plot;

static Plot plot_of(const AnswerTable *table) {
    Plot plot = {.x = answer_column(table, 0), .y = answer_column(table, 1)};
    plot.interval = answer_find_companion(table, plot.y, IS_INTERVAL);
    plot.today = answer_find_companion(table, plot.y, IS_TODAY);
    const Extent lines = extent_with(extent_of(plot.y), plot.today);
    const Extent all = extent_with(lines, plot.interval);
    plot.across = fit_across(plot.x);
    plot.up = plot.y->heading.form != FORM_PERCENT && lines.largest > WIDE_RANGE * lines.smallest
                  ? axis_logarithmic(all.smallest, all.largest)
                  : axis_linear(all.largest);
    return plot;
}

static bool can_place(const Plot *plot, double value) {
    return isfinite(value) && (value > 0 || !plot->up.is_logarithmic);
}

static NumberText x_of(const Canvas *canvas, const Plot *plot, guint row) {
    return pixels(canvas->left +
                  canvas->width * axis_share(&plot->across, answer_cell(plot->x, row)->number));
}

static NumberText y_of(const Canvas *canvas, const Plot *plot, double value) {
    return pixels(TOP + canvas->height * (1 - axis_share(&plot->up, value)));
}

static void add_vertex(const Canvas *canvas, const Plot *plot, guint row, double value) {
    if (can_place(plot, value)) {
        g_string_append_printf(canvas->svg, "%s,%s ", x_of(canvas, plot, row).text,
                               y_of(canvas, plot, value).text);
    }
}

/* The rows of one line. */
typedef struct {
    guint first;
    guint end;
} Rows;

static void draw_polyline(const Canvas *canvas, const Plot *plot, const AnswerColumn *column,
                          Rows rows, const char *pen) {
    g_string_append_printf(canvas->svg, "<polyline fill=\"none\" %s points=\"", pen);
    for (guint row = rows.first; row < rows.end; row++) {
        add_vertex(canvas, plot, row, answer_cell(column, row)->number);
    }
    g_string_append(canvas->svg, "\"/>\n");
}

static void draw_band(const Canvas *canvas, const Plot *plot, Rows rows, const char *ink) {
    g_string_append_printf(canvas->svg, "<polygon fill=\"%s\" opacity=\"0.15\" points=\"", ink);
    for (guint row = rows.first; row < rows.end; row++) {
        add_vertex(canvas, plot, row, answer_cell(plot->interval, row)->high);
    }
    for (guint row = rows.end; row-- > rows.first;) {
        add_vertex(canvas, plot, row, answer_cell(plot->interval, row)->number);
    }
    g_string_append(canvas->svg, "\"/>\n");
}

static void draw_dots(const Canvas *canvas, const Plot *plot, Rows rows, const char *ink) {
    for (guint row = rows.first; row < rows.end; row++) {
        const double value = answer_cell(plot->y, row)->number;
        if (can_place(plot, value)) {
            g_string_append_printf(
                canvas->svg, "<circle cx=\"%s\" cy=\"%s\" r=\"2.5\" fill=\"%s\"/>\n",
                x_of(canvas, plot, row).text, y_of(canvas, plot, value).text, ink);
        }
    }
}

static void draw_key(Canvas *canvas, const char *pen, const char *name) {
    const int width = 2 * SWATCH + LETTER_WIDTH * MIN(text_width(name), LONGEST_KEY);
    if (canvas->legend_y == 0 || canvas->legend_x + width > canvas->whole_width) {
        canvas->legend_x = LEGEND_LEFT;
        canvas->legend_y += LEGEND_PITCH;
    }
    const int y = TOP + canvas->height + BOTTOM + canvas->legend_y - LEGEND_PITCH / 2;
    g_string_append_printf(canvas->svg, "<path d=\"M%d %dh%d\" %s/>", canvas->legend_x, y - 4,
                           SWATCH, pen);
    draw_text(canvas, canvas->legend_x + SWATCH + 6, y, "start", name, LONGEST_KEY);
    canvas->legend_x += width;
}

/* `names` is NULL for a chart's only line. */
static void draw_line(Canvas *canvas, const Plot *plot, const AnswerColumn *names, Rows rows,
                      const char *ink) {
    g_autofree char *pen = g_strdup_printf("stroke=\"%s\" stroke-width=\"2\"", ink);
    if (plot->interval != NULL) {
        draw_band(canvas, plot, rows, ink);
    }
    draw_polyline(canvas, plot, plot->y, rows, pen);
    if (plot->today != NULL) {
        draw_polyline(canvas, plot, plot->today, rows, TODAY_PEN);
    }
    if (rows.end - rows.first <= MOST_DOTS) {
        draw_dots(canvas, plot, rows, ink);
    }
    if (names != NULL) {
        g_autofree char *value = answer_phrase(names, rows.first);
        g_autofree char *name = g_strdup_printf("%s = %s", names->heading.label, value);
        draw_key(canvas, pen, name);
    }
}

static void draw_lines(Canvas *canvas, AnswerChart chart) {
    const Plot plot = plot_of(chart.table);
    const AnswerColumn *names = chart.kind == CHART_LINES ? answer_column(chart.table, 2) : NULL;
    draw_x_axis(canvas, &plot.across, &plot.x->heading);
    draw_y_axis(canvas, &plot.up, &plot.y->heading);
    Rows rows = {0, 0};
    for (guint line = 0; line < ANSWER_MOST_LINES && rows.end < chart.table->rows; line++) {
        rows.first = rows.end;
        while (rows.end < chart.table->rows &&
               (names == NULL ||
                answer_cell(names, rows.end)->number == answer_cell(names, rows.first)->number)) {
            rows.end++;
        }
        draw_line(canvas, &plot, names, rows, INKS[line]);
    }
    if (plot.interval != NULL) {
        draw_key(canvas, "stroke=\"#555\" stroke-width=\"10\" opacity=\"0.2\"", "95% interval");
    }
    if (plot.today != NULL) {
        draw_key(canvas, TODAY_PEN, "Today");
    }
}

static void draw_bars(const Canvas *canvas, const AnswerTable *table) {
    const AnswerColumn *values = answer_column(table, 1);
    const Axis across = axis_linear(extent_of(values).largest);
    draw_x_axis(canvas, &across, &values->heading);
    for (guint row = 0; row < table->rows; row++) {
        const double value = answer_cell(values, row)->number;
        const double length = isfinite(value) ? canvas->width * axis_share(&across, value) : 0;
        const guint top = TOP + BAR_PITCH * row + 3;
        g_string_append_printf(canvas->svg,
                               "<rect x=\"%d\" y=\"%u\" width=\"%s\" height=\"%d\" fill=\"%s\"/>\n",
                               canvas->left, top, pixels(length).text, BAR_PITCH - 6, INKS[0]);
        g_autofree char *phrase = answer_phrase(values, row);
        draw_text(canvas, canvas->left - 8, top + 12, "end",
                  answer_cell(answer_column(table, 0), row)->text, LONGEST_NAME);
        draw_text(canvas, canvas->left + length + 6, top + 12, "start", phrase, LONGEST_NAME);
    }
}

/* On a page, the title is already above the chart, and the room for it is cut off. */
char *answer_svg(const ModelAnswer *answer, SvgUse use) {
    const bool is_file = use == SVG_FOR_FILE;
    const int width = is_file ? 720 : 480;
    g_autoptr(GString) body = g_string_new(NULL);
    Canvas canvas = {body, width, LINE_LEFT, width - LINE_LEFT - RIGHT,
                     .height = is_file ? 300 : 190};
    if (answer->chart.kind == CHART_BARS) {
        canvas = (Canvas){body, width, BARS_LEFT, width - BARS_LEFT - BARS_RIGHT,
                          .height = BAR_PITCH * (int)answer->chart.table->rows};
        draw_bars(&canvas, answer->chart.table);
    } else {
        draw_lines(&canvas, answer->chart);
    }
    const int top = is_file ? 0 : TOP - 14;
    const int height = TOP + canvas.height + BOTTOM + canvas.legend_y - top;
    g_autofree char *title = escape(answer->title, LONGEST_TITLE);
    g_autofree char *head =
        g_strdup_printf("<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
                        "<text x=\"16\" y=\"26\" font-size=\"15\">%s</text>\n",
                        title);
    return g_strdup_printf(
        "<svg %s width=\"%d\" height=\"%d\" viewBox=\"0 %d %d %d\" role=\"img\" font-size=\"12\" "
        "fill=\"#222\">\n<title>%s</title>\n%s%s</svg>\n",
        is_file ? "xmlns=\"http://www.w3.org/2000/svg\" font-family=\"sans-serif\""
                : "style=\"max-width:100%;height:auto\"",
        width, height, top, width, height, title, is_file ? head : "", body->str);
}
