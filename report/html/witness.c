#include "report/html/chart.h"
#include "report/html/sections.h"
#include "report/wording/wording.h"

enum { MOST_ROWS = 12, MOST_LISTED = 5, MOST_CURVES = 9, HALF_CURVE = DIP_POINTS / 2 };

/* On a curve's axis: the starts are at 0, and the ends here. */
#define ENDS_AT (2.0 * DIP_SIDE + 2)

static void add_lead(GString *out, const Result *result) {
    const WitnessSummary *summary = &result->witness->summary;
    const MeasuredDepth *all = witness_depth(result->witness, SCOPE_NETWORK, "");
    html_raw(out, "<p class=\"verdict\">");
    if (summary->telling_sites == 0) {
        html_raw(out,
                 "The traffic can't tell whether the tickets are right. That takes samples of an "
                 "hour or less, over three days or more without a ticket.");
    } else if (summary->clock_offset != 0) {
        html_add(out, "The tickets' clock is %g h %s the traffic's, so they can't be checked.",
                 to_hours(ABS(summary->clock_offset)),
                 summary->clock_offset > 0 ? "ahead of" : "behind");
    } else if (!isnan(summary->checked_share)) {
        html_add(out, "Traffic could check %.0f%% of the tickets' downtime. ",
                 floor(100 * summary->checked_share));
        if (all != NULL && !isnan(all->depth.value)) {
            html_add(out,
                     "A ticket took %.0f%% of its site's traffic on average (%.0f%% to %.0f%%), "
                     "harmless ones included.",
                     100 * all->depth.value, 100 * all->depth.interval.low,
                     100 * all->depth.interval.high);
        } else {
            html_raw(out, "That is too little to tell how much a ticket takes.");
        }
    }
    if (summary->telling_sites > 0 && summary->telling_sites < result->sites->len) {
        html_add(out, " Outages would show at %s of %s sites.",
                 number_count(summary->telling_sites).text, number_count(result->sites->len).text);
    }
    html_raw(out, "</p>\n");
}

static void add_depth_row(GString *out, const MeasuredDepth *measured) {
    const Prediction depth = measured->depth;
    html_row_begin(out, phrase_label(measured->name));
    html_number_cell(out, number_count(measured->tickets).text);
    html_owned_cell(out, isnan(measured->counted)
                             ? g_strdup("-")
                             : g_strdup_printf("%.0f%%", 100 * measured->counted));
    if (isnan(depth.value)) {
        html_number_cell(out, "can't tell");
    } else {
        html_add(out, "<td class=\"n\"><b>%.0f%%</b> <span class=\"note\">%.0f to %.0f</span></td>",
                 100 * depth.value, floor(100 * depth.interval.low),
                 ceil(100 * depth.interval.high));
    }
    html_raw(out, "</tr>\n");
}

static void add_depths(GString *out, const Witness *witness, ScopeKind kind, const char *title,
                       const char *column) {
    g_autoptr(GString) rows = g_string_new(NULL);
    bool has_names = false;
    for (guint i = 0, count = 0; i < witness->depths->len && count < MOST_ROWS; i++) {
        const MeasuredDepth *measured = &g_array_index(witness->depths, MeasuredDepth, i);
        if (measured->kind == kind) {
            add_depth_row(rows, measured);
            has_names |= measured->name[0] != '\0';
            count++;
        }
    }
    if (has_names) {
        g_autofree char *headers =
            g_strconcat(column, "|#Tickets checked|#Counted|#Measured, 95% interval", NULL);
        html_card_begin(out, title);
        html_table_begin(out, "", headers);
        html_raw(out, rows->str);
        html_table_end(out);
        html_raw(out, "</div>\n");
    }
}

static void add_half_curve(Chart *chart, const double *shares, double at, const char *name) {
    Point points[HALF_CURVE];
    size_t count = 0;
    for (int i = 0; i < HALF_CURVE; i++) {
        if (!isnan(shares[i])) {
            points[count++] = (Point){at + to_hours(curve_offset(i)), 100 * shares[i]};
        }
    }
    chart_line(chart, points, count, PEN_SOLID, name);
}

static void add_curve(GString *out, const MeasuredDepth *measured) {
    const ChartAxis x = {-DIP_SIDE, ENDS_AT + DIP_SIDE, false, ""};
    html_raw(out, "<div class=\"card\"><h4>");
    html_text(out, measured->name[0] != '\0' ? measured->name : "Tickets with no cause");
    html_raw(out, "</h4>");
    Chart chart = chart_begin(out, "Traffic around the start and the end of a ticket", x,
                              chart_axis_up_to(150, "% of expected"));
    chart_tick(&chart, -DIP_SIDE, "\u22126 h", false);
    chart_tick(&chart, 0, "start", false);
    chart_tick(&chart, ENDS_AT, "end", false);
    chart_tick(&chart, ENDS_AT + DIP_SIDE, "+6 h", false);
    chart_line(&chart, (Point[]){{x.low, 100}, {x.high, 100}}, 2, PEN_DASHED, "Expected");
    add_half_curve(&chart, measured->curve, 0, "Carried");
    add_half_curve(&chart, measured->curve + HALF_CURVE, ENDS_AT, NULL);
    chart_end(&chart);
    html_raw(out, "</div>\n");
}

/* With the clocks apart no depth is known, but the curves show by how much. */
static void add_curves(GString *out, const Witness *witness) {
    guint count = 0;
    for (guint i = 0; i < witness->depths->len && count < MOST_CURVES; i++) {
        const MeasuredDepth *measured = &g_array_index(witness->depths, MeasuredDepth, i);
        if (!isnan(measured->curve[DIP_SIDE]) &&
            (!isnan(measured->depth.value) || witness->summary.clock_offset != 0)) {
            html_raw(out, count++ > 0 ? ""
                                      : "<details><summary>Mean traffic around a ticket, by "
                                        "cause</summary>\n<div class=\"curves\">");
            add_curve(out, measured);
        }
    }
    html_raw(out, count > 0 ? "</div></details>\n" : "");
}

static void begin_row(GString *out, const Result *result, const char *site, Instant start) {
    html_row_begin(out, site);
    html_add(out, "<td class=\"time\">%s</td>", zone_format(result->zone, start, TIME_MINUTE).text);
}

static void end_list(GString *out, guint count, const char *listing) {
    if (count > MOST_LISTED) {
        html_add(out, " These are the first %d of %s; <code>outscore export %s</code> has all.",
                 MOST_LISTED, number_count(count).text, listing);
    }
    html_raw(out, "</p></div>\n");
}

static void add_unticketed(GString *out, const Result *result) {
    const Witness *witness = result->witness;
    const GArray *all = witness->unticketed;
    const bool has_loss = result_lead(result) != NULL;
    html_card_begin(out, "Outages with no ticket");
    if (all->len == 0) {
        html_raw(out, "<p class=\"note\">Traffic shows none of two hours or more.");
    } else {
        html_table_begin(out, "", has_loss ? "Site|Start|#Length|#Lost" : "Site|Start|#Length");
        for (guint i = 0; i < MIN(all->len, MOST_LISTED); i++) {
            const Unticketed *outage = &g_array_index(all, Unticketed, i);
            begin_row(out, result, outage->site_name, outage->span.start);
            html_number_cell(out, phrase_hours(outage->hours).text);
            if (has_loss) {
                html_owned_cell(out, wording_cost(result, outage->lost));
            }
            html_raw(out, "</tr>\n");
        }
        html_table_end(out);
        html_add(out, "<p class=\"note\">%s in all, which %s.",
                 phrase_hours(witness->unticketed_hours).text,
                 witness->summary.counts_unticketed ? "count as downtime" : "count as up");
    }
    if (witness->summary.cut_off_hours > 0) {
        html_add(out,
                 " Not listed: %s of such darkness behind a site with a ticket or planned work.",
                 phrase_hours(witness->summary.cut_off_hours).text);
    }
    if (witness->summary.collector_gap_hours > 0) {
        html_add(out, " %s of darkness are taken for gaps in collecting.",
                 phrase_hours(witness->summary.collector_gap_hours).text);
    }
    end_list(out, all->len, "unticketed");
}

static void add_contradicted(GString *out, const Result *result) {
    const GArray *all = result->witness->contradicted;
    html_card_begin(out, "Tickets that the traffic contradicts");
    if (all->len == 0) {
        html_raw(out, "<p class=\"note\">None has a day or more of ordinary traffic inside it.");
    } else {
        html_table_begin(out, "", "Site|Start|Ticket|#With traffic");
        for (guint i = 0; i < MIN(all->len, MOST_LISTED); i++) {
            const Contradiction *one = &g_array_index(all, Contradiction, i);
            g_autofree char *ticket =
                g_strconcat(one->ticket_id, one->was_open ? " (open)" : "", NULL);
            begin_row(out, result, one->site_name, one->span.start);
            html_name_cell(out, ticket);
            html_number_cell(out, phrase_hours(one->hours).text);
            html_raw(out, "</tr>\n");
        }
        html_table_end(out);
        html_raw(out, "<p class=\"note\">An open one is taken to end where traffic came back. The "
                      "others count in full.");
    }
    end_list(out, all->len, "contradicted");
}

void section_witness(GString *out, const Result *result) {
    const Witness *witness = result->witness;
    if (witness == NULL) {
        return;
    }
    html_raw(out, "<section id=\"witness\">\n<h2>Does the traffic bear out the tickets?</h2>\n");
    add_lead(out, result);
    if (witness->summary.telling_sites > 0) {
        html_raw(out, "<div class=\"pair\">");
        add_depths(out, witness, SCOPE_CAUSE, "The share of a site that each cause takes", "Cause");
        add_depths(out, witness, SCOPE_SEVERITY, "And each severity", "Severity");
        html_raw(out, "</div>\n");
        html_raw(out, "<div class=\"pair\">");
        add_unticketed(out, result);
        add_contradicted(out, result);
        html_raw(out, "</div>\n");
        add_curves(out, witness);
    }
    html_raw(out, "</section>\n");
}
