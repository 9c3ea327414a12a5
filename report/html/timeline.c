#include "report/html/timeline.h"

#include "core/text.h"
#include "report/html/parts.h"
#include "report/wording/wording.h"

#include <string.h>

enum { MOST_BARS = 130, MOST_TICKS = 8, MOST_MAJOR_DAYS = 10 };

guint timeline_days_per_bar(const Calendar *calendar) {
    const guint count = calendar->days->len;
    if (count <= MOST_BARS) {
        return 1;
    }
    return count <= 7 * MOST_BARS ? 7 : 28 * (count / (28 * MOST_BARS) + 1);
}

char *timeline_step(const Calendar *calendar) {
    const guint days = timeline_days_per_bar(calendar);
    if (days == 1) {
        return g_strdup(calendar->is_hourly ? "hour" : "day");
    }
    return days == 7 ? g_strdup("week") : g_strdup_printf("%u days", days);
}

Day timeline_sum_days(const Calendar *calendar, guint first, guint count) {
    Day sum = {.span = SPAN_NONE};
    for (guint i = first; i < MIN(first + count, calendar->days->len); i++) {
        const Day *day = calendar_day(calendar, i);
        sum.span = span_hull(sum.span, day->span);
        sum.cost += day->cost;
        sum.is_major |= day->is_major;
    }
    return sum;
}

void timeline_add_ticks(Chart *chart, const Result *result) {
    const Calendar *calendar = &result->calendar;
    const guint per_bar = timeline_days_per_bar(calendar);
    const guint count = calendar->days->len;
    guint unit = per_bar == 1 && count > 3 * MOST_TICKS ? 7 : per_bar;
    unit = calendar->is_hourly && count > MOST_TICKS ? 3 : unit;
    const guint step = unit * ((count + unit * MOST_TICKS - 1) / (unit * MOST_TICKS));
    for (guint i = 0; i < count; i += step) {
        const Instant time = calendar_day(calendar, i)->span.start;
        g_autofree char *label = calendar->is_hourly
                                     ? g_strdup(zone_format(result->zone, time, TIME_MINUTE).text +
                                                strlen("2025-01-01 "))
                                     : phrase_day(result->zone, time, count > 366);
        chart_tick(chart, i, label, i / step % 2 == 1);
    }
}

void part_timeline(GString *out, const Result *result) {
    const Calendar *calendar = &result->calendar;
    const guint count = calendar->days->len;
    const guint per_bar = timeline_days_per_bar(calendar);
    double top = 0;
    for (guint i = 0; i < count; i += per_bar) {
        top = fmax(top, timeline_sum_days(calendar, i, per_bar).cost);
    }
    g_autofree char *title = wording_cost_title(result);
    g_autofree char *step = timeline_step(calendar);
    g_autofree char *axis = g_strdup_printf("%s per %s", title, step);
    const char *remark = calendar->major_days > 0 ? "\u25bc many sites failed on one day" : "";
    html_card_begin(out, "Over time");
    Chart chart = chart_begin(out, "Loss over time", (ChartAxis){0, count, false, remark},
                              chart_axis_up_to(top, axis));
    timeline_add_ticks(&chart, result);
    for (guint i = 0; i < count; i += per_bar) {
        const Day sum = timeline_sum_days(calendar, i, per_bar);
        g_autofree char *when = phrase_window(result->zone, sum.span);
        g_autofree char *cost = wording_cost(result, sum.cost);
        g_autofree char *tip = g_strdup_printf("%s: %s", when, cost);
        chart_bar(&chart, i, MIN(i + per_bar, count), sum.cost, sum.is_major, tip);
    }
    chart_end(&chart);
    html_raw(out, "</div>\n");
}

void part_week(GString *out, const Result *result) {
    const double *costs = result->calendar.cost_by_hour.hours;
    double top = 0;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        top = fmax(top, costs[hour]);
    }
    g_autofree char *title = wording_cost_title(result);
    g_autofree char *axis = g_strconcat(title, ", summed over the period", NULL);
    html_card_begin(out, "By hour of the week");
    Chart chart = chart_begin(out, "Loss by hour of the week",
                              (ChartAxis){0, HOURS_PER_WEEK, false, "Local time"},
                              chart_axis_up_to(top, axis));
    chart_weekdays(&chart);
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        g_autofree char *cost = wording_cost(result, costs[hour]);
        g_autofree char *tip = g_strdup_printf("%02d:00: %s", hour % HOURS_PER_DAY, cost);
        chart_bar(&chart, hour, hour + 1, costs[hour], false, tip);
    }
    chart_end(&chart);
    html_raw(out, "</div>\n");
}

static void add_headline(GString *out, const Result *result, const char *name,
                         const Headline *headline) {
    html_row_begin(out, name);
    html_number_cell(out, phrase_percent(headline_availability(headline)).text);
    html_number_cell(out, number_count(headline->failures).text);
    html_number_cell(out, phrase_hours(headline->downtime_hours).text);
    html_number_cell(out, phrase_hours(headline_mtbf(headline)).text);
    html_number_cell(out, phrase_hours(headline_mttr(headline)).text);
    if (result_lead(result) != NULL) {
        html_owned_cell(out,
                        wording_cost(result, headline->metrics[result->summary.lead_metric].lost));
    }
    html_raw(out, "</tr>\n");
}

void part_major_days(GString *out, const Result *result) {
    const Calendar *calendar = &result->calendar;
    if (calendar->major_days == 0) {
        return;
    }
    html_card_begin(out, "Days on which many sites failed");
    html_raw(out, "<p>");
    for (guint i = 0, shown = 0; i < calendar->days->len && shown < MOST_MAJOR_DAYS; i++) {
        const Day *day = calendar_day(calendar, i);
        if (day->is_major) {
            g_autofree char *date = phrase_day(result->zone, day->span.start, true);
            html_add(out, "%s%s (%s sites)", shown++ > 0 ? ", " : "", date,
                     number_count(day->failed_sites).text);
        }
    }
    if (calendar->major_days > MOST_MAJOR_DAYS) {
        html_add(out, " and %u more", calendar->major_days - MOST_MAJOR_DAYS);
    }
    html_raw(out, ".</p>\n");
    html_table_begin(out, "",
                     result_lead(result) != NULL
                         ? "Outages|#Availability|#Failures|#Downtime|#MTBF|#MTTR|#Lost"
                         : "Outages|#Availability|#Failures|#Downtime|#MTBF|#MTTR");
    add_headline(out, result, "All", &result->headline);
    add_headline(out, result,
                 text_plural(calendar->major_days, "Without that day's", "Without those days'"),
                 &result->without_major_days);
    html_table_end(out);
    html_raw(out, "</div>\n");
}
