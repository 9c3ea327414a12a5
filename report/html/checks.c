#include "core/text.h"
#include "report/html/chart.h"
#include "report/html/parts.h"
#include "report/html/sections.h"
#include "report/wording/foresight.h"
#include "report/wording/verdicts.h"
#include "report/wording/wording.h"

enum { CURVE_POINTS = 60, LISTED_SITES = 5 };

typedef enum { MARK_HOLDS, MARK_FAILS, MARK_UNKNOWN, MARK_NONE } Mark;

static Mark mark_of(Verdict verdict, Verdict wanted) {
    if (verdict == VERDICT_TOO_FEW) {
        return MARK_UNKNOWN;
    }
    return verdict == wanted ? MARK_HOLDS : MARK_FAILS;
}

/* Takes over the sentence. */
static void add_verdict(GString *out, Mark mark, char *sentence) {
    static const char *const BADGES[] = {"<b class=\"good\">\u2713 Holds.</b> ",
                                         "<b class=\"bad\">\u2717 Does not hold.</b> ",
                                         "<b>? Not tested.</b> ", ""};
    g_autofree char *owned = sentence;
    g_autofree char *printable = text_printable(owned);
    html_raw(out, "<p class=\"verdict\">");
    html_raw(out, BADGES[mark]);
    html_add(out, "%s</p>\n", printable);
}

static GArray *points_of(const Figures *fit, PlotKind kind, int metric) {
    GArray *points = g_array_new(FALSE, FALSE, sizeof(Point));
    for (guint i = 0; i < fit->points->len; i++) {
        const PlotPoint *point = &g_array_index(fit->points, PlotPoint, i);
        if (point->kind == kind && point->metric == metric) {
            g_array_append_vals(points, &(Point){point->x, point->y}, 1);
        }
    }
    return points;
}

static ChartAxis share_axis(int64_t count, const char *title) {
    return (ChartAxis){pow(10, -ceil(log10(2 * (double)count))), 1, true, title};
}

static void add_gaps(GString *out, const Figures *network) {
    g_autoptr(GArray) array = points_of(network, PLOT_GAPS, -1);
    const Point *points = (const Point *)array->data;
    if (array->len > 0) {
        html_card_begin(out, "Gaps between failures");
        const ChartAxis x =
            chart_axis_up_to(points[array->len - 1].x, "Gap between failures, in mean gaps");
        Chart chart =
            chart_begin(out, "Gaps between failures against the exponential", x,
                        share_axis(network->exponential.test.n, "Share of gaps that are longer"));
        for (int i = 0; i <= 2; i++) {
            g_autofree char *label = g_strdup_printf("%g", x.high * i / 2);
            chart_tick(&chart, x.high * i / 2, label, false);
        }
        const double end = fmin(x.high, -log(chart.y.low));
        chart_dots(&chart, points, array->len, "observed");
        chart_line(&chart, (Point[]){{0, 1}, {end, exp(-end)}}, 2, PEN_DASHED, "exponential");
        chart_end(&chart);
        html_raw(out, "</div>\n");
    }
}

typedef struct {
    double hours;
    const char *label;
} TimeTick;

static void add_ticks(Chart *chart, const TimeTick *ticks, size_t count) {
    for (size_t i = 0; i < count; i++) {
        chart_tick(chart, ticks[i].hours, ticks[i].label, false);
    }
}

static void add_repairs(GString *out, const Figures *network) {
    static const TimeTick TICKS[] = {{1 / 3600.0, "1 s"}, {1 / 60.0, "1 min"}, {1 / 6.0, "10 min"},
                                     {1, "1 h"},          {24, "1 day"},       {168, "1 week"},
                                     {8760, "1 year"}};
    static const char *const NAMES[LAW_COUNT] = {"", "exponential", "lognormal", "Weibull"};
    static const Pen PENS[LAW_COUNT] = {PEN_SOLID, PEN_DASHED, PEN_SOLID, PEN_DOTTED};
    const RepairTimes *repair = &network->repair;
    g_autoptr(GArray) array = points_of(network, PLOT_REPAIRS, -1);
    const Point *points = (const Point *)array->data;
    if (array->len > 1 && repair->best != LAW_NONE) {
        html_card_begin(out, "Repair times");
        const ChartAxis x = {fmin(points[0].x, 1 / 6.0), fmax(1.2 * points[array->len - 1].x, 1),
                             true, "Time to repair (logarithmic)"};
        Chart chart = chart_begin(out, "The distribution of repair times", x,
                                  share_axis(repair->n, "Share of repairs that take longer"));
        add_ticks(&chart, TICKS, G_N_ELEMENTS(TICKS));
        chart_dots(&chart, points, array->len, "observed");
        for (RepairLaw law = LAW_EXPONENTIAL; law < LAW_COUNT; law++) {
            Point curve[CURVE_POINTS + 1];
            for (int i = 0; i <= CURVE_POINTS; i++) {
                curve[i].x = x.low * pow(x.high / x.low, (double)i / CURVE_POINTS);
                curve[i].y = law_survival(law, repair->laws[law], curve[i].x);
            }
            if (!isnan(repair->laws[law].aic)) {
                chart_line(&chart, curve, G_N_ELEMENTS(curve), PENS[law], NAMES[law]);
            }
        }
        chart_end(&chart);
        html_raw(out, "</div>\n");
    }
}

static void add_profile(GString *out, const Result *result) {
    const Metric *lead = result_lead(result);
    Point points[HOURS_PER_WEEK];
    double top = 0;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        points[hour] = (Point){hour + 0.5, result->calendar.demand.hours[hour]};
        top = fmax(top, points[hour].y);
    }
    if (top > 0) {
        html_card_begin(out, "The usual week");
        g_autofree char *unit = phrase_rate_unit(lead);
        g_autofree char *title = g_strdup_printf("The network's usual week (%s)", unit);
        Chart chart = chart_begin(out, "The weekly profile",
                                  (ChartAxis){0, HOURS_PER_WEEK, false, "Local time"},
                                  chart_axis_up_to(top, title));
        chart_weekdays(&chart);
        chart_line(&chart, points, HOURS_PER_WEEK, PEN_SOLID, NULL);
        chart_end(&chart);
        html_raw(out, "</div>\n");
    }
}

static void add_periodogram(GString *out, const Result *result) {
    static const TimeTick TICKS[] = {
        {3, "3 h"}, {8, "8 h"}, {24, "1 day"}, {168, "1 week"}, {720, "30 days"}};
    const int lead = result->summary.lead_metric;
    g_autoptr(GArray) array = points_of(result->network.fit, PLOT_SPECTRUM, lead);
    Point *points = (Point *)array->data;
    if (array->len < 2) {
        return;
    }
    double top = 0;
    for (guint i = 0; i < array->len; i++) {
        top = fmax(top, points[i].y *= 100);
    }
    html_card_begin(out, "Periodogram");
    html_add(out, "<p class=\"note\">The strongest period is %s.</p>\n",
             phrase_hours(result->network.fit->metrics[lead].periodicity.dominant_hours).text);
    Chart chart = chart_begin(out, "The periodogram",
                              (ChartAxis){points[array->len - 1].x / 1.05, 1.05 * points[0].x, true,
                                          "Period (logarithmic)"},
                              chart_axis_up_to(top, "Share of the variation (%)"));
    add_ticks(&chart, TICKS, G_N_ELEMENTS(TICKS));
    const double half_width = pow(chart.x.high / chart.x.low, 0.004);
    for (guint i = 0; i < array->len; i++) {
        if (points[i].y > top / 1000) {
            chart_bar(&chart, points[i].x / half_width, points[i].x * half_width, points[i].y,
                      false, phrase_hours(points[i].x).text);
        }
    }
    chart_end(&chart);
    html_raw(out, "</div>\n");
}

static void add_backtests(GString *out, const Result *result) {
    const Backtests *backtests = &result->checks.backtests;
    const Mark mark = backtests_have_held(backtests) ? MARK_HOLDS : MARK_FAILS;
    html_raw(out, "<div class=\"card\" id=\"backtests\"><h3>Forecasts come true</h3>\n");
    add_verdict(out, backtests->count > 0 ? mark : MARK_UNKNOWN, foresight_record(result));
    html_raw(out, "</div>\n");
}

static void add_repeats(GString *out, const Result *result) {
    g_autoptr(GPtrArray) sites = verdict_repeating_sites(result);
    const Mark mark = mark_of(result->network.fit->repeats.test.verdict, VERDICT_CONSISTENT);
    html_raw(out, "<div class=\"card\" id=\"repeats\"><h3>Repairs last</h3>\n");
    add_verdict(out, sites->len > 0 ? MARK_FAILS : mark, verdict_repeats(result));
    if (sites->len > 0) {
        html_table_begin(out, "", "Site|#Failures|#Repeats|#By chance|#The rest cost");
        for (guint i = 0; i < MIN(sites->len, LISTED_SITES); i++) {
            const Figures *site = ((const Score *)g_ptr_array_index(sites, i))->fit;
            html_row_begin(out, site->name);
            html_number_cell(out, number_count(site->reliability.failures).text);
            html_number_cell(out, number_count(site->repeats.count).text);
            html_number_cell(out, number_count(llround(site->repeats.by_chance)).text);
            html_owned_cell(out, wording_cost(result, verdict_repeats_cost(result, site)));
            html_raw(out, "</tr>\n");
        }
        html_table_end(out);
    }
    html_raw(out, "</div>\n");
}

static void add_other_checks(GString *out, const Result *result) {
    const NetworkChecks *checks = &result->checks;
    const Figures *network = result->network.fit;
    html_card_begin(out, "The rate is steady, and alike for all sites and loads");
    add_verdict(out, mark_of(network->trend.test.verdict, VERDICT_CONSISTENT),
                verdict_trend(network));
    add_verdict(out, mark_of(checks->homogeneity.verdict, VERDICT_CONSISTENT),
                verdict_homogeneity(checks));
    add_verdict(out, mark_of(checks->load.test.verdict, VERDICT_CONSISTENT), verdict_load(checks));
    html_raw(out, "</div>\n");
}

static void add_laws(GString *out, const Result *result) {
    const Figures *network = result->network.fit;
    const Verdict verdict = network->exponential.test.verdict;
    html_card_begin(out, "Failures come at random");
    add_verdict(out, mark_of(verdict, verdict_gaps_matter(network) ? VERDICT_CONSISTENT : verdict),
                verdict_exponential(network));
    html_raw(out, "<h3>Repair times</h3>\n");
    add_verdict(out, MARK_NONE, verdict_repair(network));
    if (result_lead(result) != NULL) {
        const Periodicity *periodicity = &network->metrics[result->summary.lead_metric].periodicity;
        html_raw(out, "<h3>Traffic is periodic</h3>\n");
        add_verdict(out, mark_of(periodicity->test.verdict, VERDICT_REJECTED),
                    verdict_periodicity(result_lead(result), periodicity));
    }
    html_raw(out, "</div>\n");
}

static void add_charts(GString *out, const Result *result) {
    g_autoptr(GString) charts = g_string_new("<div class=\"pair\">\n");
    add_gaps(charts, result->network.fit);
    add_repairs(charts, result->network.fit);
    if (result_lead(result) != NULL) {
        add_profile(charts, result);
        add_periodogram(charts, result);
    }
    html_raw(charts, "</div>\n");
    part_backtests(charts, result);
    html_fold(out, "The charts behind these verdicts", charts);
}

void section_checks(GString *out, const Result *result) {
    html_raw(out, "<section id=\"trust\">\n<h2>Can the model be trusted?</h2>\n<p class=\"note\">"
                  "Downtime and the amount lost are counted, not modelled. The average loss, the "
                  "intervals and the forecast also rest on these assumptions.</p>\n"
                  "<div class=\"pair\">\n");
    add_laws(out, result);
    add_repeats(out, result);
    add_other_checks(out, result);
    add_backtests(out, result);
    html_raw(out, "</div>\n");
    add_charts(out, result);
    html_raw(out, "</section>\n");
}
