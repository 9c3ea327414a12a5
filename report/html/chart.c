#include "report/html/chart.h"

#include "core/week.h"
#include "report/html/markup.h"

enum { MOST_LINEAR_STEPS = 5 };

static const char *const PEN_CLASSES[] = {"solid", "dashed", "dotted"};

/* 1, 2 or 5 times a power of ten. */
static double round_step(double top) {
    const double least = top / MOST_LINEAR_STEPS;
    const double power = pow(10, floor(log10(least)));
    const double factors[] = {1, 2, 5, 10};
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(factors) && factors[i] * power < least * (1 - 1e-9)) {
        i++;
    }
    return factors[i] * power;
}

ChartAxis chart_axis_up_to(double top, const char *title) {
    top = top > 0 ? top : 1;
    return (ChartAxis){0, ceil(top / round_step(top) - 1e-9) * round_step(top), false, title};
}

static double percent_along(ChartAxis axis, double value) {
    return 100 * (axis.is_log ? log(value / axis.low) / log(axis.high / axis.low)
                              : (value - axis.low) / (axis.high - axis.low));
}

static double y_of(const Chart *chart, double value) {
    return 100 - percent_along(chart->y, value);
}

static void add_level(Chart *chart, double value, const char *label) {
    const double y = y_of(chart, value);
    html_add(chart->out,
             "<line class=\"grid\" x2=\"100%%\" y1=\"%.2f%%\" y2=\"%.2f%%\"/>"
             "<text class=\"y\" x=\"-6\" y=\"%.2f%%\" dy=\"4\">%s</text>",
             y, y, y, label);
}

/* "0.25", "1,500", "20k", "3M". */
static char *level_label(double value, double top) {
    static const char *const SUFFIXES[] = {"", "k", "M", "G", "T", "P"};
    size_t thousands = 0;
    while (thousands + 1 < G_N_ELEMENTS(SUFFIXES) && top >= 2e4 * pow(1e3, (double)thousands)) {
        thousands++;
    }
    const double scaled = value / pow(1e3, (double)thousands);
    if (scaled >= 1000 && scaled < 1e6) {
        return g_strconcat(number_rounded(scaled).text, SUFFIXES[thousands], NULL);
    }
    return g_strdup_printf("%g%s", scaled, value > 0 ? SUFFIXES[thousands] : "");
}

Chart chart_begin(GString *out, const char *description, ChartAxis x, ChartAxis y) {
    Chart chart = {out, x, y, g_string_new(NULL)};
    html_raw(out, "<figure class=\"chart\"><div class=\"axis\">");
    html_text(out, y.title);
    html_add(out, "</div><div class=\"plot\"><svg role=\"img\" aria-label=\"%s\">", description);
    if (y.is_log) {
        for (int power = 0; pow(10, -power) >= y.low * (1 - 1e-9); power++) {
            g_autofree char *label =
                g_strdup_printf("%.*f%%", MAX(0, power - 2), pow(10, 2 - power));
            add_level(&chart, pow(10, -power), label);
        }
        return chart;
    }
    const double step = round_step(y.high);
    for (int i = 0; i * step <= y.high * (1 + 1e-9); i++) {
        g_autofree char *label = level_label(i * step, y.high);
        add_level(&chart, i * step, label);
    }
    return chart;
}

void chart_end(Chart *chart) {
    html_raw(chart->out, "</svg></div><div class=\"axis x\">");
    html_text(chart->out, chart->x.title);
    g_string_append_printf(chart->out, "</div><div class=\"legend\">%s</div></figure>\n",
                           chart->legend->str);
    g_string_free(g_steal_pointer(&chart->legend), TRUE);
}

void chart_tick(Chart *chart, double x, const char *label, bool is_minor) {
    const double at = percent_along(chart->x, x);
    if (at >= -0.01 && at <= 100.01) {
        html_add(chart->out,
                 "<g class=\"%s\"><line class=\"grid\" x1=\"%.2f%%\" x2=\"%.2f%%\" y2=\"100%%\"/>"
                 "<text x=\"%.2f%%\" y=\"100%%\" dy=\"16\">%s</text></g>",
                 is_minor ? "minor" : "major", at, at, at, label);
    }
}

void chart_weekdays(Chart *chart) {
    static const char *const DAYS[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    for (int day = 0; day < DAYS_PER_WEEK; day++) {
        chart_tick(chart, day * HOURS_PER_DAY, "", false);
        html_add(chart->out, "<text x=\"%.2f%%\" y=\"100%%\" dy=\"16\">%s</text>",
                 percent_along(chart->x, (day + 0.5) * HOURS_PER_DAY), DAYS[day]);
    }
}

void chart_bar(Chart *chart, double left, double right, double y, bool is_marked, const char *tip) {
    const double from = percent_along(chart->x, left);
    const double width = percent_along(chart->x, right) - from;
    const double top = y_of(chart, y);
    if (y > 0) {
        html_add(chart->out,
                 "<rect class=\"%s\" x=\"%.2f%%\" width=\"%.2f%%\" y=\"%.2f%%\" height=\"%.2f%%\">"
                 "<title>%s</title></rect>",
                 is_marked ? "bar marked" : "bar", from + width / 10, width * 0.8, top, 100 - top,
                 tip);
    }
    if (is_marked) {
        html_add(chart->out,
                 "<text class=\"mark\" x=\"%.2f%%\" y=\"%.2f%%\" dy=\"-3\">\u25bc</text>",
                 from + width / 2, top);
    }
}

void chart_range(Chart *chart, double x, Interval range, bool is_marked, const char *tip) {
    const double from = percent_along(chart->x, x - 0.3);
    const double top = y_of(chart, range.high);
    html_add(chart->out,
             "<rect class=\"%s\" x=\"%.2f%%\" width=\"%.2f%%\" y=\"%.2f%%\" height=\"%.2f%%\">"
             "<title>%s</title></rect>",
             is_marked ? "range missed" : "range", from, percent_along(chart->x, x + 0.3) - from,
             top, y_of(chart, range.low) - top, tip);
}

void chart_range_legend(Chart *chart, const char *plain, const char *marked) {
    for (int i = 0; i < (marked != NULL ? 2 : 1); i++) {
        html_add(
            chart->legend,
            "<span><svg><rect class=\"%s\" x=\"12\" width=\"12\" height=\"10\"/></svg>%s</span>",
            i > 0 ? "range missed" : "range", i > 0 ? marked : plain);
    }
}

/* The inner picture is stretched to the plot, and cuts off what lies outside it. */
void chart_line(Chart *chart, const Point *points, size_t count, Pen pen, const char *name) {
    html_add(chart->out,
             "<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\"><polyline class=\"%s\" "
             "points=\"",
             PEN_CLASSES[pen]);
    for (size_t i = 0; i < count; i++) {
        g_string_append_printf(chart->out, "%.2f,%.2f ", percent_along(chart->x, points[i].x),
                               fmin(y_of(chart, points[i].y), 1000));
    }
    html_raw(chart->out, "\"/></svg>");
    if (name != NULL) {
        html_add(chart->legend,
                 "<span><svg><line class=\"%s\" x2=\"24\" y1=\"5\" y2=\"5\"/></svg>%s</span>",
                 PEN_CLASSES[pen], name);
    }
}

void chart_dots(Chart *chart, const Point *points, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (points[i].y >= chart->y.low) {
            g_string_append_printf(chart->out, "<circle cx=\"%.2f%%\" cy=\"%.2f%%\" r=\"2.6\"/>",
                                   percent_along(chart->x, points[i].x), y_of(chart, points[i].y));
        }
    }
    html_add(chart->legend, "<span><svg><circle cx=\"18\" cy=\"5\" r=\"3\"/></svg>%s</span>", name);
}
