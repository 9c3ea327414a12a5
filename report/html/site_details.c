#include "report/html/site_details.h"

#include "core/text.h"
#include "report/format/json_value.h"
#include "report/html/markup.h"
#include "report/wording/verdicts.h"

#include <string.h>

/* A timeline has a fixed number of bins, so a site with endless outages takes no more room. */
enum { TIMELINE_BINS = 180, TIME_TICKS = 4 };

/* Takes over the text. */
static json_t *json_of_owned(char *text) {
    g_autofree char *owned = text;
    g_autofree char *printable = text_printable(owned);
    return json_string(printable);
}

static Seconds bin_length(Span window) {
    const Seconds least = (span_length(window) + TIMELINE_BINS - 1) / TIMELINE_BINS;
    const Seconds units[] = {DAY, 12 * HOUR, HOUR, MINUTE};
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(units) && least <= units[i] / 2) {
        i++;
    }
    return floor_to(least + units[i] - 1, units[i]);
}

/* Pairs of a bin and its seconds of downtime, for the bins that have any. */
static json_t *json_of_timeline(const Result *result, const Score *site) {
    const Span window = result->summary.window;
    const Seconds length = bin_length(window);
    double bins[TIMELINE_BINS] = {0};
    for (guint i = 0; i < site->downtime->len; i++) {
        const Span piece = span_clip(score_piece(site, i)->span, window);
        for (Seconds bin = (piece.start - window.start) / length;
             window.start + bin * length < piece.end; bin++) {
            const Instant start = window.start + bin * length;
            bins[bin] += score_piece(site, i)->depth *
                         (double)span_length(span_clip(piece, (Span){start, start + length}));
        }
    }
    json_t *pairs = json_array();
    for (int bin = 0; bin < TIMELINE_BINS; bin++) {
        if (bins[bin] > 0) {
            json_push(&pairs, json_integer(bin));
            json_push(&pairs, json_integer(MAX(1, llround(bins[bin]))));
        }
    }
    return pairs;
}

static json_t *json_of_sentences(const Result *result, const Score *site) {
    const Figures *fit = site->fit;
    json_t *sentences = json_array();
    json_push(&sentences, json_of_owned(verdict_exponential(fit)));
    json_push(&sentences, json_of_owned(verdict_trend(fit)));
    json_push(&sentences, json_of_owned(verdict_repair(fit)));
    if (site->peak >= 0) {
        json_push(&sentences, json_of_owned(verdict_periodicity(
                                  result_lead(result),
                                  &fit->metrics[result->summary.lead_metric].periodicity)));
    }
    if (!isnan(fit->outlook.mttr_hours)) {
        json_push(&sentences, json_of_owned(g_strdup_printf(
                                  "With luck allowed for, expect an MTBF of %s and an MTTR of %s.",
                                  phrase_hours(fit->outlook.mtbf_hours).text,
                                  phrase_hours(fit->outlook.mttr_hours).text)));
    }
    return sentences;
}

static void mark_hours(const TrafficSketch *sketch, Span span, char mark, char *marks) {
    const Span within =
        span_clip(span, (Span){sketch->start, sketch->start + sketch->hours * HOUR});
    for (Instant time = within.start; time < within.end;) {
        const Seconds hour = (time - sketch->start) / HOUR;
        marks[hour] = mark;
        time = sketch->start + (hour + 1) * HOUR;
    }
}

/* `marks` has a letter for each hour: t under a ticket, u in an outage with none. */
static json_t *json_of_traffic(const Result *result, const Score *site,
                               const TrafficSketch *sketch) {
    g_autofree char *marks = g_strnfill(sketch->hours, '-');
    const GArray *unticketed = result->witness->unticketed;
    for (guint i = 0; i < unticketed->len; i++) {
        const Unticketed *outage = &g_array_index(unticketed, Unticketed, i);
        if (outage->site == site->fit->site) {
            mark_hours(sketch, outage->span, 'u', marks);
        }
    }
    for (guint i = 0; i < site->downtime->len; i++) {
        if (!score_piece(site, i)->is_from_traffic) {
            mark_hours(sketch, score_piece(site, i)->span, 't', marks);
        }
    }
    json_t *ticks = json_array();
    for (guint i = 0; i < TIME_TICKS; i++) {
        const Instant time = sketch->start + sketch->hours * HOUR * i / TIME_TICKS;
        json_push(&ticks, json_of_owned(phrase_day(result->zone, time, false)));
    }
    return json_pack("{s:o,s:o,s:s,s:o,s:b,s:o}", "actual",
                     json_of_owned(g_base64_encode(sketch->actual, sketch->hours)), "expected",
                     json_of_owned(g_base64_encode(sketch->expected, sketch->hours)), "marks",
                     marks, "peak", json_of_number(sketch->peak), "counter", sketch->is_counter,
                     "ticks", ticks);
}

static json_t *json_of_site(const Result *result, const Score *site) {
    json_t *object = json_pack("{s:o,s:o}", "down", json_of_timeline(result, site), "checks",
                               json_of_sentences(result, site));
    if (site->peak > 0) {
        json_put(&object, "week",
                 json_of_owned(g_base64_encode(site->sketch, sizeof site->sketch)));
        json_put(&object, "peak", json_real(site->peak));
    }
    const TrafficSketch *sketch = witness_sketch(result->witness, site->fit->site);
    if (sketch != NULL) {
        json_put(&object, "traffic", json_of_traffic(result, site, sketch));
    }
    return object;
}

static json_t *json_of_details(const Result *result, guint count) {
    const Span window = result->summary.window;
    json_t *sites = json_array();
    for (guint i = 0; i < count; i++) {
        json_push(&sites, json_of_site(result, result_site(result, i)));
    }
    json_t *ticks = json_array();
    for (int i = 0; i < TIME_TICKS; i++) {
        const Instant time = window.start + span_length(window) * i / TIME_TICKS;
        json_push(&ticks,
                  json_of_owned(result->calendar.is_hourly
                                    ? g_strdup(zone_format(result->zone, time, TIME_MINUTE).text +
                                               strlen("2025-"))
                                    : phrase_day(result->zone, time, span_length(window) > YEAR)));
    }
    const Metric *lead = result_lead(result);
    return json_pack(
        "{s:f,s:s,s:o,s:o,s:o}", "bins", (double)span_length(window) / (double)bin_length(window),
        "bin", phrase_period(bin_length(window)).text, "ticks", ticks, "unit",
        json_of_owned(lead != NULL ? phrase_rate_unit(lead) : g_strdup("")), "sites", sites);
}

bool site_details_embed(GString *out, const Result *result, guint count, GError **error) {
    g_autofree char *text =
        json_to_text(json_of_details(result, count), JSON_COMPACT | JSON_REAL_PRECISION(6), error);
    if (text == NULL) {
        return false;
    }
    html_raw(out, "<script type=\"application/json\" id=\"site-data\">");
    /* Jansson leaves `<` as it is, and it could end the script. */
    g_auto(GStrv) parts = g_strsplit(text, "<", 0);
    g_autofree char *safe = g_strjoinv("\\u003c", parts);
    html_raw(out, safe);
    html_raw(out, "</script>\n");
    return true;
}
