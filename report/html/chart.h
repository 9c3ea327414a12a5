/* Charts as inline SVG. Positions are percentages of the width, so a chart fits any screen while
 * its text keeps its size. Series differ in form, and not only in colour. */
#pragma once

#include "core/figures.h"

typedef struct {
    double low;
    double high;
    bool is_log;
    const char *title; /* with the unit */
} ChartAxis;

typedef struct {
    double x;
    double y;
} Point;

typedef enum { PEN_SOLID, PEN_DASHED, PEN_DOTTED } Pen;

typedef struct {
    GString *out;
    ChartAxis x;
    ChartAxis y;
    GString *legend;
} Chart;

/* A linear axis from 0 to a round number at or above `top`. */
ChartAxis chart_axis_up_to(double top, const char *title);

/* Draws the y axis. A logarithmic one holds shares, and is labelled in percent. */
Chart chart_begin(GString *out, const char *description, ChartAxis x, ChartAxis y);
void chart_end(Chart *chart);

/* Minor ticks are left out on narrow screens. A tick outside the axis is not drawn. */
void chart_tick(Chart *chart, double x, const char *label, bool is_minor);
/* The seven days, for an x axis of 0 to 168 hours. */
void chart_weekdays(Chart *chart);

void chart_bar(Chart *chart, double left, double right, double y, bool is_marked, const char *tip);
/* A band around `x` that takes most of one unit. `marked` may be NULL. */
void chart_range(Chart *chart, double x, Interval range, bool is_marked, const char *tip);
void chart_range_legend(Chart *chart, const char *plain, const char *marked);
/* A series with a name gets a place in the legend. */
void chart_line(Chart *chart, const Point *points, size_t count, Pen pen, const char *name);
void chart_dots(Chart *chart, const Point *points, size_t count, const char *name);
